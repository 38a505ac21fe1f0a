(** * Lemmas (spec/certificate.md, "Lemmas")

    A lemma is about a quantifier.  It rests on earlier lemmas, which give the
    quantifiers inside their values.  So alternation needs nothing more. *)

From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Syntax Table Signs Polynomial Certificate Cases.
From BKR Require Import Evaluation Cover Sums Values.

Set Implicit Arguments.
Unset Strict Implicit.

(** What is kept of a lemma that has been checked. *)
Record proved := Proved {
  about : N;
  outcome : bool;
  assumptions : seq fact;
  (* The outcome is true, or no assumption mentions the block. *)
  decides_quantifier : bool }.

(** A quantifier's block and body, made ready for all of its lemmas. *)
Record prepared := Prepared { in_block : variable -> bool; evaluate_body : evaluator }.

(** The label that [Lowering.renumber] gives.  The answer's claim has 0. *)
Definition label_of (number : option N) : N := if number is Some q then N.succ q else N0.

Section Lemmas.
Variables (cx : context) (numbered : table quantifier).

Definition prepare (q : N) : option prepared :=
  let? entry := get numbered q in
  Some (Prepared (member (block entry)) (compile cx numbered (scope entry))).

Definition fact_mentions (P : variable -> bool) (f : fact) : bool :=
  mentions_any P (polynomial_at cx f.1).

(** Every possible sign satisfies each of the facts. *)
Definition implies (c : case) (facts : seq fact) : bool :=
  all_lazy (fun f => within (possible_at cx c f.1) f.2) facts.

Definition situation_of (used : seq proved) (c : case) : situation :=
  Situation c (fun q => first_some (fun l =>
    if N.eqb (about l) q &&& decides_quantifier l &&& implies c (assumptions l)
    then Some (outcome l) else None) used).

(** ** One lemma *)

Section OneLemma.
Variables (earlier : table proved) (q : N) (subject : prepared) (wanted : bool).
Variables (assumed : seq fact) (used : seq proved).

Definition says_the_same (l : proved) : bool := N.eqb (about l) q && Bool.eqb (outcome l) wanted.

(** The cheap reasons come first. *)
Definition settled (c : case) : bool :=
  has_lazy (fun f => is_empty (possible_at cx c f.1)) assumed |||
  has_lazy (fun l => says_the_same l &&& implies c (assumptions l)) used |||
  is_value wanted (evaluate_body subject (Some wanted) (situation_of used c)).

(** Rule [branch]. *)
Fixpoint after_branches (branches : seq branch) (c : case) : bool :=
  if branches is Branch i position :: later then
    if get earlier i is Some l then
      let position := N.to_nat position in
      if drop position (assumptions l) is f :: after then
        says_the_same l &&& implies c (take position (assumptions l) ++ after) &&&
        after_branches later (assume cx (f.1, complement f.2) c)
      else false
    else false
  else settled c.

(** Rules [scope] and [cases], for a lemma with a variable.
    Assumptions that mention x are set aside until the cases are found. *)
Definition check_line x members bound systems : bool :=
  let moves := fact_mentions (N.eqb x) in
  let moving := filter moves assumed in
  let fixed := assume_all cx (filter (predC moves) assumed) empty_case in
  if line_cases cx fixed x members bound systems wanted is Some cases then
    let is_settled facts := settled (assume_all cx moving (assume_all cx facts fixed)) in
    if wanted then in_block subject x &&& nilp moving &&& has_lazy is_settled cases
    else all_lazy is_settled cases
  else false.

(** Rule [values]. *)
Definition check_values (values : seq (variable * ratio)) (members : seq index) : bool :=
  let xs := map fst values in
  let c := assume_all cx assumed empty_case in
  wanted &&& all (in_block subject) xs &&& ~~ has (fact_mentions (member xs)) assumed &&&
  settled (assume_all cx (map (value_fact cx c (value_table values)) members) c).

Definition check_method (how : method) : bool :=
  match how with
  | Line x members bound systems => check_line x members bound systems
  | Deduction sums branches =>
      after_sums cx (after_branches branches) (assume_all cx assumed empty_case) sums
  | Values values members => check_values values members
  end.

End OneLemma.

(** ** All lemmas, in order

    One about a quantifier that does not occur is passed over, and cannot be used. *)

Fixpoint check_from (subjects : table prepared) (earlier : table proved) (i : index)
    (records : seq lemma) : option (table proved) :=
  if records is Lemma number wanted relations uses how :: later then
    let q := label_of number in
    if get subjects q is Some subject then
      let assumed := [seq (a.1, satisfying a.2) | a <- relations] in
      if check_method earlier q subject wanted assumed (pmap (get earlier) uses) how then
        let decides := wanted ||| ~~ has_lazy (fact_mentions (in_block subject)) assumed in
        check_from subjects (put earlier i (Proved q wanted assumed decides)) (N.succ i) later
      else None
    else check_from subjects earlier (N.succ i) later
  else Some earlier.

Definition check_lemmas (labels : seq N) (records : seq lemma) : option (table proved) :=
  check_from (tabulate prepare labels) empty_table N0 records.

(** ** Soundness *)

Variables (R : rcfType) (M : interpretation R).
Hypothesis cx_valid : valid R cx.
Implicit Types (e : point R) (c : case).

Local Notation all_hold e facts := (all (fact_holds cx e) facts).

(** What a lemma says of a point that satisfies its assumptions. *)
Definition conclusion (entry : quantifier) (b : bool) e : Prop :=
  if b then holds M e (Exists N0 (block entry) (scope entry)) else ~ holds M e (scope entry).

Definition is_true_lemma (l : proved) : Prop :=
  forall entry, get numbered (about l) = Some entry ->
  (forall e, all_hold e (assumptions l) -> conclusion entry (outcome l) e) /\
  (decides_quantifier l -> ~~ outcome l ->
   ~~ has (fact_mentions (member (block entry))) (assumptions l)).

Definition all_true (ls : seq proved) : Prop := forall l, List.In l ls -> is_true_lemma l.

Lemma used_are_true earlier uses :
  every (fun _ => is_true_lemma) earlier -> all_true (pmap (get earlier) uses).
Proof.
move=> true_earlier; elim: uses => //= i uses IH.
by case found: (get _ _) => [l|] //= l' [<-|/IH] //; apply: true_earlier found.
Qed.

Lemma implies_sound e c facts : satisfies cx e c -> implies c facts -> all_hold e facts.
Proof.
move=> sat; rewrite /implies all_lazyE; apply: sub_all => f /allows_within; apply.
exact: possible_at_sound.
Qed.

(** Facts go on holding when variables change that they do not mention. *)
Lemma facts_stay (P : variable -> bool) e e' facts :
  ~~ has (fact_mentions P) facts -> (forall x, ~~ P x -> e' x = e x) ->
  all_hold e facts -> all_hold e' facts.
Proof.
move=> + same; elim: facts => //= f facts IH /norP[unmentioned /IH {}IH] /andP[+ /IH->].
by rewrite /fact_holds (eval_unmentioned unmentioned same) andbT.
Qed.

Lemma satisfies_facts e facts : all_hold e facts -> satisfies cx e (assume_all cx facts empty_case).
Proof. by move=> hold; apply: satisfies_assume_all => //; apply: satisfies_empty. Qed.

Lemma inhabits_situation used e c :
  all_true used -> satisfies cx e c -> inhabits cx numbered M (situation_of used c) e.
Proof.
move=> used_true sat; split=> // q entry b + found.
have [l /used_true l_true] := first_someP found.
case: ifP => // /andP[/andP[/N.eqb_eq<- decides] /(implies_sound sat) hold] [<-].
case/l_true; case: (outcome l) => [/(_ e hold) //|refuted /(_ decides isT) unmentioned].
(* The assumptions hold for every value of the block, and there the body is false. *)
split=> // -[w outside] /refuted[].
by apply: facts_stay unmentioned _ hold => x; rewrite memberE; apply: outside.
Qed.

(** Evaluation with true lemmas gives the truth value at every point of the case. *)
Theorem evaluation_sound used c f wanted b e :
  all_true used -> satisfies cx e c ->
  compile cx numbered f wanted (situation_of used c) = Some b -> holds M e f <-> b.
Proof.
move=> used_true sat result.
have [_ /(_ f _ _ result)] := compile_sound numbered M (situation_of used c) cx_valid.
by apply; apply: inhabits_situation.
Qed.

Section OneLemmaSound.
Variables (earlier : table proved) (q : N) (entry : quantifier) (wanted : bool).
Variables (assumed : seq fact) (used : seq proved).
Hypothesis earlier_true : every (fun _ => is_true_lemma) earlier.
Hypothesis used_true : all_true used.
Hypothesis q_entry : get numbered q = Some entry.

Let subject := Prepared (member (block entry)) (compile cx numbered (scope entry)).

Lemma same_conclusion l e : is_true_lemma l -> says_the_same q wanted l ->
  all_hold e (assumptions l) -> conclusion entry wanted e.
Proof.
move=> + /andP[/N.eqb_eq same /Bool.eqb_prop<-]; rewrite /is_true_lemma same.
by case/(_ _ q_entry) => + _; apply.
Qed.

Lemma settled_sound e c :
  satisfies cx e c -> settled q subject wanted assumed used c -> conclusion entry wanted e.
Proof.
move=> sat; rewrite /settled !has_lazyE => /orP[/orP[empty|applies]|/is_valueP evaluated].
- have [f _] := has_In empty.
  by rewrite (allows_nonempty (possible_at_sound cx_valid f.1 sat)).
- have [l /used_true l_true /andP[same /(implies_sound sat)]] := has_In applies.
  exact: same_conclusion.
have := evaluation_sound used_true sat evaluated; rewrite /conclusion.
by case: (wanted) => truth; [apply/holds_Exists/truth | move/truth].
Qed.

Lemma after_branches_sound branches e c : satisfies cx e c ->
  after_branches earlier q subject wanted assumed used branches c -> conclusion entry wanted e.
Proof.
elim: branches c => [|[i position] later IH] c sat /=; first exact: settled_sound.
case found: (get _ _) => [l|] //; case named: drop => [|f after] //.
case/andP=> /andP[same /(implies_sound sat) others].
case: (boolP (fact_holds cx e f)) => [f_holds _|f_fails]; last first.
  by apply/IH/satisfies_assume; rewrite // /fact_holds allows_complement.
apply: same_conclusion (earlier_true found) same _.
rewrite -(cat_take_drop (N.to_nat position) (assumptions l)) named.
by move: others; rewrite !all_cat /= f_holds.
Qed.

(** A true conclusion does not depend on the variables of the block. *)
Lemma conclusion_moves e e' : (forall x, x \notin block entry -> e' x = e x) ->
  conclusion entry true e' -> conclusion entry true e.
Proof. by move=> same [w outside ?]; exists w => // x /[dup]/outside-> /same. Qed.

Lemma check_line_sound x members bound systems e : all_hold e assumed ->
  check_line q subject wanted assumed used x members bound systems -> conclusion entry wanted e.
Proof.
move=> hold; rewrite /check_line; set moves := fact_mentions _.
have some_hold (P : pred fact) : all_hold e (filter P assumed).
  by rewrite all_filter; apply: sub_all hold => f /= ->; rewrite implybT.
set fixed := assume_all _ _ empty_case.
have on_line r : satisfies cx (update e x r) fixed.
  apply/satisfies_facts/(facts_stay (P := N.eqb x) _ _ (some_hold _)).
    by rewrite -all_predC filter_all.
  by move=> y; rewrite /update N_eqbE eq_sym => /negPf->.
have := settled_sound; case: (wanted) => settles; case found: line_cases => [cases|] //.
- (* Some case is settled, and it occurs for some value of x. *)
  rewrite has_lazyE /= memberE => /andP[/andP[x_in /nilP->] some].
  have [facts listed is_settled] := has_In some.
  have [r facts_hold] := line_cases_occur cx_valid on_line found listed.
  apply: (@conclusion_moves e (update e x r)).
    by move=> y; rewrite /update; case: eqP => // ->; rewrite x_in.
  by apply: settles is_settled; do 2!apply: satisfies_assume_all => //.
(* Every case is settled, and the point's own value of x is in one. *)
rewrite all_lazyE => all_settled.
have [facts listed facts_hold] := line_cases_cover cx_valid on_line (e x) found.
apply: settles (all_In all_settled listed); apply: satisfies_assume_all => //.
apply: (@satisfies_ext _ _ (update e x (e x))); last exact: satisfies_assume_all.
by move=> y; rewrite /update; case: eqP => // ->.
Qed.

Lemma check_values_sound values members e : all_hold e assumed ->
  check_values q subject wanted assumed used values members -> conclusion entry wanted e.
Proof.
move=> hold; rewrite /check_values; have := settled_sound.
case: (wanted) => // settles /andP[/andP[/allP in_block unmentioned] is_settled].
apply: (@conclusion_moves e (moved e (value_table values))).
  by move=> x outside; apply/moved_outside/(contraNN _ outside) => /in_block; rewrite /= memberE.
apply: settles is_settled; apply: satisfies_assume_all => //.
  rewrite all_map; apply/allP => i _.
  exact/value_fact_holds/satisfies_facts.
apply/satisfies_facts/(facts_stay unmentioned _ hold) => x.
by rewrite memberE; apply: moved_outside.
Qed.

Lemma check_method_sound how e : all_hold e assumed ->
  check_method earlier q subject wanted assumed used how -> conclusion entry wanted e.
Proof.
move=> hold; case: how => [x members bound systems|sums branches|values members].
- exact: check_line_sound.
- by case/(after_sums_sound cx_valid (satisfies_facts hold)) => c; apply: after_branches_sound.
- exact: check_values_sound.
Qed.

End OneLemmaSound.

Theorem check_lemmas_sound labels records lemmas :
  check_lemmas labels records = Some lemmas -> every (fun _ => is_true_lemma) lemmas.
Proof.
rewrite /check_lemmas; have := @every_empty _ (fun _ => is_true_lemma).
move: N0 (@empty_table proved).
elim: records => [|[number wanted relations uses how] later IH] i earlier earlier_true /=.
  by case=> <-.
case found: (get _ _) => [subject|]; last exact: IH.
have := every_tabulate found; rewrite /prepare; case q_entry: (get _ _) => [entry|] // [<-].
case: ifP => // checked; apply: IH; apply: every_put => // entry' /=.
rewrite q_entry => -[<-]; split.
  by move=> e hold; apply: check_method_sound hold checked => //; apply: used_are_true.
by rewrite has_lazyE; case: (wanted).
Qed.

End Lemmas.
