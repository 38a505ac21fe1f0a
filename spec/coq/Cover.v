(** * The cases of a lemma: two ways of covering the line

    Every case occurs for some x.  If each member that is not flat has a root
    system (the rule [cover]), every x is in some case. *)

From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint poly.
From BKR Require Import Statement Table Signs Integers Polynomial Coefficients.
From BKR Require Import Certificate Cases Ratios Line Trimming Systems.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition exactly (signed : seq (index * sign)) : seq fact :=
  [seq (entry.1, only entry.2) | entry <- signed].

Lemma In_map (A : eqType) B (f : A -> B) s b :
  List.In b (map f s) -> exists2 a, a \in s & b = f a.
Proof.
elim: s => //= a s IH [<-|/IH[a' listed ->]]; first by exists a; rewrite ?mem_head.
by exists a'; rewrite // inE listed orbT.
Qed.

Section Cover.
Variables (cx : context) (c : case) (x : variable).

Local Notation poly_at := (polynomial_at cx).

(** ** The cases *)

(** The flat members with their signs, and the others with their signs far left. *)
Fixpoint trim_members (members : seq index) :=
  if members is i :: rest then
    let? m := trim x (established cx c) (poly_at i) in
    let? (flat, curved) := trim_members rest in
    Some (if (trimmed_size m <= 1)%N then ((i, sign_right m) :: flat, curved)
          else (flat, (i, sign_left m) :: curved))
  else Some ([::], [::]).

(** Each column, with the sign 0 of its system's p. *)
Definition at_roots (systems : seq checked_system) : seq (seq (index * sign)) :=
  [seq (p_of s, Zero) :: column | s <- systems, column <- columns s].

Definition restrict (members : seq index) (signed : seq (index * sign)) :=
  [seq entry <- signed | entry.1 \in members].

(** The signs of [m] just right of a root, from those of its derivatives there. *)
Fixpoint signs_right (at_root : case) (derivatives : nat) (m : polynomial) : signs :=
  match established cx at_root m, derivatives with
  | Some Zero, n.+1 => signs_right at_root n (derivative x m)
  | Some Zero, 0%N | None, _ => satisfying Unequal
  | Some s, _ => only s
  end.

Definition right_of_root (flat : seq fact) (curved : seq index) signed : seq fact :=
  let at_root := assume_all cx (flat ++ exactly signed) c in
  let signs_of_member m := signs_right at_root (size (coefficients x m)) m in
  [seq (entry.1, signs_of_member (poly_at entry.1)) | entry <- restrict curved signed].

Definition around_roots flat (far_left : seq (index * sign)) systems : seq (seq fact) :=
  let roots := at_roots systems in
  exactly far_left ::
  map exactly roots ++ map (right_of_root flat (map fst far_left)) roots.

Definition at_samples curved systems (sample : checked_system) : seq (seq fact) :=
  map exactly (at_roots systems ++ map (restrict curved) (columns sample)).

(** The rule [sample]. *)
Definition is_sample (curved : seq index) (B : integer) (p : index) : bool :=
  let whole := pproduct (map poly_at curved) in
  let ends := psub (pmul (pvar x) (pvar x)) (Const (BigZ.mul B B)) in
  if omap rev (constants x whole) is Some (top :: others) then
    let top := BigZ.abs top in
    let is_small a := BigZ.leb (BigZ.add top (BigZ.abs a)) (BigZ.mul B top) in
    [&& ~~ integer_is_zero top, all is_small others
      & alike (poly_at p) (pmul ends (derivative x whole))]
  else false.

(** The rule [cover]. *)
Definition covered (curved : seq index) (systems : seq checked_system) : bool :=
  all (fun i => has (fun s => p_of s == i) systems) curved.

Definition line_cases members (bound : option integer) systems (holds : bool) :=
  let? (flat, far_left) := trim_members members in
  let? checked := all_some (check_system poly_at x (established cx c)) systems in
  let curved := map fst far_left in
  let? cases :=
    match bound, rev checked with
    | None, _ =>
        if holds || covered curved checked
        then Some (around_roots (exactly flat) far_left checked) else None
    | Some B, sample :: others =>
        if is_sample curved B (p_of sample) && (holds || covered curved (rev others))
        then Some (at_samples curved (rev others) sample) else None
    | Some _, [::] => None
    end in
  Some (map (cat (exactly flat)) cases).

(** ** Soundness *)

Variables (R : rcfType) (e : point R).
Hypothesis cx_valid : valid R cx.
Hypothesis c_holds : forall r, satisfies cx (update e x r) c.

Local Notation poly_in_x := (poly_in_x poly_at x e).
Local Notation column_holds := (column_holds poly_at x e).
Local Notation true_system := (true_system poly_at x e).
Local Notation hold r := (all (fact_holds cx (update e x r))).

Let establishing : establishes x (established cx c) e.
Proof. by move=> r p s; apply: established_sound. Qed.

Let int_of_sign_inj : injective int_of_sign.
Proof. by do 2!case. Qed.

Lemma hold_exactly r signed : hold r (exactly signed) = column_holds r signed.
Proof.
rewrite all_map; apply: eq_all => entry.
by rewrite /= /fact_holds allows_only horner_in_variable.
Qed.

Definition is_far_left (signed : seq (index * sign)) :=
  {in signed, forall entry, poly_in_x entry.1 != 0 /\
                            far_left (poly_in_x entry.1) = int_of_sign entry.2}.

Lemma trim_members_sound members flat curved : trim_members members = Some (flat, curved) ->
  (forall r, hold r (exactly flat)) /\ is_far_left curved.
Proof.
elim: members flat curved => [_ _ [<- <-] //|i rest IH] flat curved /=.
case E: trim => [m|] //; have {}E := trim_sound establishing E.
case: trim_members IH => // -[flat' curved'] /(_ _ _ erefl)[flat_ok curved_ok].
rewrite -(same_size E); case: leqP => degree [<- <-]; split=> //.
  move=> r; rewrite /= flat_ok andbT /fact_holds allows_only -horner_in_variable /=.
  apply/eqP/int_of_sign_inj; rewrite -(same_right E) -sgz_sign_of (size1_polyC degree).
  by rewrite /far_right hornerC lead_coefC.
move=> entry /predU1P[->|/curved_ok //]; rewrite -(same_left E).
by rewrite -size_poly_gt0 ltnW.
Qed.

(** *** At a root *)

Lemma at_roots_occur systems signed : List.Forall true_system systems ->
  signed \in at_roots systems -> exists r, column_holds r signed.
Proof.
elim=> // s rest ok _ IH; rewrite /at_roots /= mem_cat => /orP[|/IH //].
case/mapP=> column /(column_has_root ok)[r pr holds] ->.
by exists r; rewrite /= sign_of_eq0 -rootE pr.
Qed.

Lemma at_roots_cover curved systems i r : List.Forall true_system systems ->
  covered curved systems -> i \in curved -> root (poly_in_x i) r ->
  exists2 signed, signed \in at_roots systems & column_holds r signed.
Proof.
move=> all_true /allP covers /covers + ir; elim: all_true => //= s rest ok _ IH.
rewrite /at_roots /=; case/orP=> [/eqP pi|/IH[signed listed holds]]; last first.
  by exists signed; rewrite // mem_cat listed orbT.
rewrite -pi in ir; have [column listed holds] := root_has_column ok ir.
by exists ((p_of s, Zero) :: column); rewrite ?mem_cat ?map_f //= sign_of_eq0 -rootE ir.
Qed.

(** *** Far left, and right of a root *)

Lemma signs_right_sound at_root r s n m : satisfies cx (update e x r) at_root ->
  s != Zero -> just_right r (in_variable e x m) = int_of_sign s ->
  allows (signs_right at_root n m) s.
Proof.
move=> holds nonzero; have unequal : allows (satisfying Unequal) s by case: (s) nonzero.
elim: n m => [|n IH] m /=; case E: established => [t|] //;
  move/(established_sound cx_valid holds): E; rewrite -horner_in_variable => <-;
  (have [mr|mr] := boolP (root (in_variable e x m) r); first rewrite (rootP mr) sign_of0 //);
  try by rewrite just_right_nonroot // sgz_sign_of => /int_of_sign_inj->; case: (s) nonzero.
by rewrite just_right_root // -in_variable_derivative; apply: IH.
Qed.

Section AroundRoots.
Variables (flat : seq fact) (far_left_signs : seq (index * sign)).
Variable systems : seq checked_system.
Hypothesis flat_holds : forall r, hold r flat.
Hypothesis far_left_sound : is_far_left far_left_signs.
Hypothesis systems_true : List.Forall true_system systems.

Let curved := map fst far_left_signs.
Let members := map poly_in_x curved.

Lemma far_left_holds y :
  {in members, forall p, sgz p.[y] = far_left p} -> hold y (exactly far_left_signs).
Proof.
move=> far; rewrite hold_exactly; apply/allP => entry listed.
apply/eqP/int_of_sign_inj; rewrite -sgz_sign_of far ?map_f //.
by case: (far_left_sound listed).
Qed.

Lemma right_of_root_holds r y signed : column_holds r signed ->
  {in members, forall p, sgz p.[y] = just_right r p} ->
  hold y (right_of_root flat curved signed).
Proof.
move=> at_r near; rewrite all_map.
apply/allP => entry; rewrite mem_filter => /andP[member _].
have {}near := near _ (map_f _ member); rewrite /= /fact_holds -horner_in_variable /=.
apply: (@signs_right_sound _ r); last by rewrite -sgz_sign_of.
  by apply: satisfies_assume_all; rewrite // all_cat flat_holds hold_exactly.
rewrite sign_of_eq0 -sgz_eq0 near just_right_eq0.
by case/mapP: member => ? /far_left_sound[+ _] ->.
Qed.

Lemma around_roots_occur facts :
  List.In facts (around_roots flat far_left_signs systems) -> exists r, hold r facts.
Proof.
case=> [<-|].
  by have [a far] := far_left_exists members; exists a; apply/far_left_holds/far.
move=> listed; have [|] := List.in_app_or _ _ facts listed => /(@In_map _ _ _ _ facts)[signed];
  move=> /(at_roots_occur systems_true)[r at_r] ->.
  by exists r; rewrite hold_exactly.
have [y ry near] := just_right_exists members r.
by exists y; apply/(right_of_root_holds at_r)/near; rewrite ry lexx.
Qed.

Lemma around_roots_cover y : covered curved systems ->
  has (fun facts => hold y facts) (around_roots flat far_left_signs systems).
Proof.
move=> covers; rewrite /= has_cat !has_map.
have [/far_left_holds-> //|[_ [r [/mapP[i member ->] _ ir place]]]] := line_covered members y.
have [signed listed at_r] := at_roots_cover systems_true covers member ir.
apply/or3P; case: place => [->|near]; [apply: Or32|apply: Or33]; apply/hasP; exists signed => //=.
  by rewrite hold_exactly.
exact: right_of_root_holds near.
Qed.

End AroundRoots.

(** *** The paper's sample *)

(** B is beyond the members' roots, and p has the roots of their sample. *)
Lemma is_sample_sound curved B p (whole := \prod_(m <- map poly_in_x curved) m) :
  is_sample curved B p ->
  (forall r, root whole r -> `|r| < embed R B) /\
  (forall r, root (sample whole (embed R B)) r -> root (poly_in_x p) r).
Proof.
rewrite /is_sample; set product := pproduct _.
have Ewhole : whole = in_variable e x product.
  apply: poly_ext => r; rewrite horner_prod horner_in_variable eval_product !big_map.
  by apply: eq_bigr => i _; rewrite horner_in_variable.
case E: constants => [cs|] //=; move/(constants_sound e): E; rewrite -Ewhole.
case/lastP: cs => // lower top; rewrite rev_rcons all_rev => Ecs /and3P[top0 small].
rewrite (embed_is_zero R) embed_abs normr_eq0 in top0.
case E: alike => [s|] // _; split=> r.
  have canonical : whole = rcons (map (embed R) lower) (embed R top) :> seq R.
    by rewrite Ecs (@PolyK _ 0) map_rcons // last_rcons.
  apply: roots_within => [|i]; first by rewrite -size_poly_eq0 canonical size_rcons.
  rewrite lead_coefE nth_last canonical last_rcons size_rcons nth_rcons /= => low.
  rewrite low; rewrite size_map in low; rewrite (nth_map top) //.
  rewrite -!embed_abs -embed_add -embed_mul -embed_leb.
  exact: (all_nthP top small).
have [k [_ _ multiple]] := alike_multiple R E.
rewrite !rootE horner_in_variable multiple mulf_eq0 => /eqP zero; apply/orP; right.
rewrite -[X in _ == X]zero hornerM Ewhole -in_variable_derivative horner_in_variable.
by rewrite eval_mul eval_sub eval_mul eval_var /= embed_mul /update eqxx !hornerE.
Qed.

Lemma restrict_holds curved r y signed : column_holds r signed ->
  {in curved, forall i, sgz (poly_in_x i).[y] = sgz (poly_in_x i).[r]} ->
  column_holds y (restrict curved signed).
Proof.
move=> /allP at_r same; apply/allP => entry; rewrite mem_filter => /andP[/same].
by rewrite !sgz_sign_of => /int_of_sign_inj-> /at_r.
Qed.

Section AtSamples.
Variables (curved : seq index) (systems : seq checked_system) (s : checked_system).
Hypotheses (systems_true : List.Forall true_system systems) (s_true : true_system s).

Lemma at_samples_occur facts :
  List.In facts (at_samples curved systems s) -> exists r, hold r facts.
Proof.
case/(@In_map _ _ exactly)=> signed + ->; rewrite mem_cat => /orP[/(at_roots_occur systems_true)[r]|].
  by exists r; rewrite hold_exactly.
case/mapP=> column /(column_has_root s_true)[r _ at_r] ->.
by exists r; rewrite hold_exactly (restrict_holds at_r).
Qed.

Lemma at_samples_cover B y : is_sample curved B (p_of s) -> covered curved systems ->
  has (fun facts => hold y facts) (at_samples curved systems s).
Proof.
case/is_sample_sound=> within sampled covers; rewrite has_map; apply/hasP.
have [|[r /sampled pr same]] := line_sampled y within.
  rewrite has_map => /hasP[i member /(at_roots_cover systems_true covers member)[signed]].
  by move=> listed; exists signed; rewrite /= ?mem_cat ?listed ?hold_exactly.
have [column listed at_r] := root_has_column s_true pr.
exists (restrict curved column); first by rewrite mem_cat map_f ?orbT.
by rewrite /= hold_exactly (restrict_holds at_r) // => i member; apply/same/map_f.
Qed.

End AtSamples.

(** *** Both ways *)

Variables (members : seq index) (bound : option integer) (systems : seq system).

Let line_cases_sound holds cases : line_cases members bound systems holds = Some cases ->
  exists flat parts,
    [/\ cases = map (cat flat) parts, forall r, hold r flat,
        forall facts, List.In facts parts -> exists r, hold r facts
      & ~~ holds -> forall r, has (fun facts => hold r facts) parts].
Proof.
rewrite /line_cases; case E: trim_members => [[flat far]|] //.
have {E}[flat_holds far_sound] := trim_members_sound E.
case E: all_some => [checked|] //; have {E} := check_systems_sound establishing E.
case: bound => [B|] all_true; last first.
  case: ifP => // covers [<-]; exists (exactly flat), (around_roots (exactly flat) far checked).
  split=> //; first exact: around_roots_occur.
  by move=> /negPf fails r; apply: around_roots_cover; rewrite fails in covers.
case/lastP: checked all_true => // others s; rewrite rev_rcons revK -cats1.
case/List.Forall_app => all_true /List.Forall_cons_iff[s_true _].
case: andP => // -[sampled covers] [<-]; do 2!eexists; split=> //.
  exact: at_samples_occur.
by move=> /negPf fails r; apply: at_samples_cover sampled _; rewrite fails in covers.
Qed.

Theorem line_cases_occur holds cases facts :
  line_cases members bound systems holds = Some cases ->
  List.In facts cases -> exists r, hold r facts.
Proof.
case/line_cases_sound=> flat [parts [-> flat_holds occur _]].
by case/List.in_map_iff=> part [<- /occur[r]]; exists r; rewrite all_cat flat_holds.
Qed.

Theorem line_cases_cover cases r :
  line_cases members bound systems false = Some cases ->
  exists2 facts, List.In facts cases & hold r facts.
Proof.
case/line_cases_sound=> flat [parts [-> flat_holds _ /(_ isT r)/has_In[part listed]]].
by exists (flat ++ part); [apply: List.in_map|rewrite all_cat flat_holds].
Qed.

End Cover.
