(** * Root systems: the signs of some polynomials at the real roots of p *)

From Coq Require Import BinNat.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint poly polyrcf.
From BKR Require Import Statement Table Signs Integers Polynomial Coefficients.
From BKR Require Import Certificate Line Sturm Steps Trimming Queries.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Record checked_system := CheckedSystem {
  p_of : index;
  columns : seq (seq (index * sign));  (* each listed polynomial with its sign *)
  number_of_roots : nat;
  squarefree : bool                    (* the query without factors has final degree 0 *) }.

Definition sign_of_int (s : int) : sign :=
  match s with Posz 0 => Zero | Posz _ => Plus | Negz _ => Minus end.

Section Steps.
Variable known : table outcome.

Let value factors := omap query_result (get known (key factors)).
Definition final factors := omap last_size (get known (key factors)).

(** A step's lists, and for a reduce step its number of roots. *)
Definition check_step (earlier : table (signing index)) (s : step) :=
  match s with
  | Base q coprime_form =>
      if coprime_form ==> final [::] && (final [::] == final [:: q])
      then Some (base q coprime_form, None) else None
  | Combine children =>
      let? parts := all_some (get earlier) children in Some (combine parts, None)
  | Reduce child counts kept inverse denominator =>
      let? part := get earlier child in
      let? (reduced, n) :=
        reduce value part (map N.to_nat counts) (map N.to_nat kept)
               (map (map BigZ.to_Z) inverse) (BigZ.to_Z denominator) in
      Some (reduced, Some n)
  end.

(** The rule [system]: the result of the last step, which is a reduce step. *)
Fixpoint check_steps (earlier : table (signing index)) (position : N) (steps : seq step) :=
  if steps is s :: rest then
    let? (result, roots) := check_step earlier s in
    if rest is [::] then let? n := roots in Some (result, n)
    else check_steps (put earlier position result) (N.succ position) rest
  else None.

End Steps.

Section Systems.
Variables (poly_at : index -> polynomial) (x : variable).
Variable established : polynomial -> option sign.

Definition check_system (s : system) : option checked_system :=
  let? p := trim x established (poly_at (system_p s)) in
  if trimmed_size p is 0%N then None else
  let? known := check_queries poly_at x established p empty_table (system_queries s) in
  let? (result, n) := check_steps known empty_table N0 (system_steps s) in
  let columns := [seq zip (polynomials_of result) (map sign_of_int c) | c <- candidates result] in
  Some (CheckedSystem (system_p s) columns n (final known [::] == Some 1%N)).

(** ** Soundness *)

Variables (R : rcfType) (e : point R).

(** The polynomial with the index [i], as one in x. *)
Definition poly_in_x (i : index) : {poly R} := in_variable e x (poly_at i).

Section AtRoots.
Variables (P : {poly R}) (known : table outcome).
Hypothesis P_neq0 : P != 0.
Hypothesis known_correct : all_correct poly_at x e P known.

Let sign r i := sgz (poly_in_x i).[r].
Let is_complete := complete (rootsR P) sign.
Let is_exact (a : signing index) n :=
  candidates a =i map (signs_at sign a) (rootsR P) /\ n = size (rootsR P).

Lemma final_sound factors n :
  final known factors = Some n -> final_size P (product_of poly_at x e factors) = n.
Proof. by rewrite /final; case E: get => [o|] // [<-]; case: (known_correct E). Qed.

Lemma check_step_sound earlier s a roots :
  every (fun=> is_complete) earlier -> check_step known earlier s = Some (a, roots) ->
  is_complete a /\ forall n, roots = Some n -> is_exact a n.
Proof.
move=> ok; case: s => [q coprime_form|children|child counts kept inverse d] /=.
- case: implyP => // same [<- <-]; split=> //; apply: base_complete.
    by move=> r _; rewrite /sign; case: sgzP.
  move=> /same/andP[]; case E: final => [n|] // _ /eqP/esym/final_sound.
  move/final_sound: E; rewrite /product_of big_nil big_seq1 => <- /esym sizes r.
  by rewrite mem_rootsR // sgz_eq0; apply: no_common_root.
- case E: all_some => [parts|] // [<- <-]; split=> //; apply: combine_complete.
  by elim: (all_someP E) => // i part ? ? /ok; constructor.
case E: get => [part|] //; case reduced: reduce => [[b n]|] // [<- <-].
have [|] := reduce_sound _ (ok _ _ E) reduced; last by move=> *; split=> // _ [<-].
move=> factors v; case found: get => [o|] // [<-].
rewrite (correct_result (known_correct found)); apply: eq_bigr => r _.
by rewrite horner_prod (big_morph _ (@sgzM R) (sgz1 R)).
Qed.

Lemma check_steps_sound steps a n :
  check_steps known empty_table N0 steps = Some (a, n) -> is_exact a n.
Proof.
elim: steps empty_table N0 (@every_empty _ (fun=> is_complete)) => // s rest IH earlier i ok.
rewrite [check_steps _ _ _ _]/=; case E: check_step => [[b roots]|] //.
have [b_complete b_exact] := check_step_sound ok E.
case: rest IH => [_|s' rest]; last by apply; apply: every_put.
by case: (roots) b_exact => // m /(_ _ erefl) + [<- <-].
Qed.

End AtRoots.

Definition column_holds (r : R) (column : seq (index * sign)) :=
  all (fun entry => sign_of (poly_in_x entry.1).[r] == entry.2) column.

(** The columns are exactly the signs that occur at the roots of p. *)
Record true_system (s : checked_system) : Prop := TrueSystem {
  p_neq0 : poly_in_x (p_of s) != 0;
  column_has_root : forall column, column \in columns s ->
    exists2 r, root (poly_in_x (p_of s)) r & column_holds r column;
  root_has_column : forall r, root (poly_in_x (p_of s)) r ->
    exists2 column, column \in columns s & column_holds r column;
  roots_counted : number_of_roots s = size (rootsR (poly_in_x (p_of s)));
  roots_simple : squarefree s -> final_size (poly_in_x (p_of s)) 1 = 1%N }.

Hypothesis established_sound : establishes x established e.

Theorem check_system_sound s checked : check_system s = Some checked -> true_system checked.
Proof.
rewrite /check_system; case Ep: trim => [p|] //.
have {}Ep := trim_sound established_sound Ep; rewrite -/(poly_in_x _) in Ep.
case: trimmed_size (same_size Ep) => // degree Edegree.
have P0 : poly_in_x (system_p s) != 0 by rewrite -size_poly_eq0 Edegree.
case Eq: check_queries => [known|] //.
have ok := check_queries_sound established_sound Ep P0 Eq.
case Es: check_steps => [[a n]|] // [<-]; have [exactly counted] := check_steps_sound P0 ok Es.
have at_root r (c := signs_at (fun r i => sgz (poly_in_x i).[r]) a r) :
    column_holds r (zip (polynomials_of a) (map sign_of_int c)).
  rewrite {}/c /signs_at; elim: (polynomials_of a) => //= i rest ->.
  by rewrite sgz_sign_of; case: sign_of.
split=> //=.
- move=> _ /mapP[c + ->]; rewrite exactly => /mapP[r + ->].
  by rewrite mem_rootsR // => Pr; exists r.
- move=> r Pr; eexists; last exact: at_root.
  apply: (map_f (fun c => zip _ (map _ c))).
  by rewrite exactly map_f ?mem_rootsR.
- by move/eqP/(final_sound ok); rewrite /product_of big_nil.
Qed.

Corollary check_systems_sound systems checked :
  all_some check_system systems = Some checked -> List.Forall true_system checked.
Proof. by move/all_someP; elim=> // ? ? ? ? /check_system_sound; constructor. Qed.

End Systems.
