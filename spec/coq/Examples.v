(** * The theorem is not vacuous

    Interpretations exist, the checker accepts small certificates of each kind,
    and their claims are the expected statements.  Each forgery is refused. *)

From Coq Require Import BinNat BinInt.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint polyrcf.
From BKR Require Import Statement Signs Polynomial Certificate Soundness.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.

(** ** Classically, every meaning of division by zero has an interpretation *)

Section Interpretations.
Variable R : rcfType.
Local Open Scope ring_scope.

Lemma root_exists k (t : R) : {r | 0 <= r & (0 < k)%N -> r ^+ k = `|t|}.
Proof.
case: k => [|k]; first by exists 0.
have [->|t0] := eqVneq t 0; first by exists 0; rewrite ?expr0n ?normr0.
by have [|r /ltW] := @nth_root _ `|t| k; [rewrite normr_gt0 | exists r].
Qed.

Theorem interpretation_exists (h : R -> R) :
  (forall P : Prop, {P} + {~ P}) -> {M : interpretation R | by_zero M = h}.
Proof.
pose root k (t : R) := (-1) ^+ (t < 0)%R * s2val (root_exists k t).
have odd_case k t : odd k -> root k t ^+ k = t.
  move=> k_odd; rewrite /root; case: root_exists => r _ /= power.
  by rewrite exprMn power ?odd_gt0 // -exprM -signr_odd oddM k_odd andbT oddb -numEsign.
have even_case k t : (0 < k)%N -> ~~ odd k -> 0 <= t -> 0 <= root k t /\ root k t ^+ k = t.
  move=> k0 _ t0; rewrite /root; case: root_exists => r r0 /= power.
  by rewrite ltNge t0 mul1r power // ger0_norm.
by move=> classical; exists (Interpretation h odd_case even_case classical).
Qed.

End Interpretations.

(** ** Small certificates *)

Local Open Scope N_scope.

Definition x := Var 0.
Definition y := Var 1.
Definition exactly (n : Z) := Exactly (n, xH).
Definition has_sign r t := Compare r t (Number 0).
Definition Forall q xs f := Not (Exists q xs (Not f)).

Definition constant (n : Z) := Const (BigZ.of_Z n).
Definition X := pvar 0.
Definition Y := pvar 1.
Definition ratio_of (n : Z) : ratio := (BigZ.of_Z n, BigZ.one).
Definition one := BigZ.one.

Definition by_lemmas polynomials lemmas uses :=
  Certificate 1 [:: 0] polynomials [::] lemmas uses [::].

(** *** A sum: x^2 + 1 > 0 *)

Definition positive_at (c : Z) :=
  Forall 0 [:: 0] (Compare Greater (Add (Power x 2) (Number c)) (Number 0)).

Definition sum_of_squares (c : Z) :=
  let sum := Sum 1 [:: (one, [:: (0, 2%N)]); (BigZ.of_Z c, [::])] in
  by_lemmas [:: X; padd (pmul X X) (constant c)]
    [:: Lemma (Some 0) false [::] [::] (Deduction [:: sum] [::])] [:: 0].

Example sum_accepted : check (positive_at 1) (Decided true) (sum_of_squares 1) = true.
Proof. by vm_compute. Qed.

Example sum_means (R : rcfType) (M : interpretation R) (r : R) : (0 < r ^+ 2 + 1)%R.
Proof.
have [_ /(_ isT) never] := soundness _ _ _ sum_accepted R M (fun=> r).
by apply/negPn/negP=> /negP fails; apply: never; exists (fun=> r).
Qed.

Example other_answer_refused : check (positive_at 1) (Decided false) (sum_of_squares 1) = false.
Proof. by vm_compute. Qed.

Example weak_sign_refused : check (positive_at 0) (Decided true) (sum_of_squares 0) = false.
Proof. by vm_compute. Qed.

(** *** Branches: x > 0 or x <= 0, and x / x = 1 only where x is not 0 *)

Definition by_cases (relations : seq relation) :=
  let n := N.of_nat (size relations) in
  let side r := Lemma (Some 0) false [:: (0, r)] [::] (Deduction [::] [::]) in
  let branches := [seq Branch (N.of_nat i) 0 | i <- iota 0 (size relations)] in
  let whole := Lemma (Some 0) false [::] [::] (Deduction [::] branches) in
  by_lemmas [:: X] (rcons (map side relations) whole) [:: n].

Definition cancels := Compare Equal (Div x x) (Number 1).

Example guarded_quotient_accepted :
  check (Forall 0 [:: 0] (Or (Compare Equal x (Number 0)) cancels)) (Decided true)
        (by_cases [:: Less; Greater]) = true.
Proof. by vm_compute. Qed.

Example unguarded_quotient_refused :
  check (Forall 0 [:: 0] cancels) (Decided true) (by_cases [:: Less; Greater]) = false.
Proof. by vm_compute. Qed.

(** *** A witness for a root: the square root of 4 is positive, and is not -2 *)

Definition root_has_sign r := Exists 0 [::] (Compare r (Root 0 0 2 (Number 4)) (Number 0)).

Definition root_is (v : Z) :=
  by_lemmas [:: X; psub X (constant v); psub (pmul X X) (constant 4)]
    [:: Lemma None true [::] [::] (Values [:: (0, ratio_of v)] [:: 0; 1; 2])] [:: 0].

Example root_accepted :
  check (root_has_sign Greater) (Witness true [:: (0, exactly 2)]) (root_is 2) = true.
Proof. by vm_compute. Qed.

Example root_means (R : rcfType) (M : interpretation R) : (0 < kth_root M 2 4%:R)%R.
Proof. by have [/(_ (fun=> 0%R))[_ /(_ isT)[]]] := soundness _ _ _ root_accepted R M. Qed.

Example negative_root_refused :
  check (root_has_sign Less) (Witness true [:: (0, exactly (-2))]) (root_is (-2)) = false.
Proof. by vm_compute. Qed.

(** *** Root systems: the one root of a polynomial of degree 1 *)

Definition linear_system (p : index) :=
  let query := Query [::] (Some [:: Division (constant 1) (constant 0) (constant 1)]) in
  System p [:: query] [:: Combine [::]; Reduce 0 [:: 1] [:: 0] [:: [:: one]] one].

(** Alternation: for every x some y is greater, but no y is greater than every x. *)
Definition greater := Compare Greater y x.
Definition above := Line 1 [:: 0] None [:: linear_system 0].

Example alternation_accepted :
  check (Forall 1 [:: 0] (Exists 0 [:: 1] greater)) (Decided true)
    (by_lemmas [:: psub Y X]
       [:: Lemma (Some 0) true [::] [::] above;
           Lemma (Some 1) false [::] [:: 0] (Deduction [::] [::])] [:: 1]) = true.
Proof. by vm_compute. Qed.

Example exchanged_quantifiers_refused :
  check (Exists 1 [:: 1] (Forall 0 [:: 0] greater)) (Decided true)
    (by_lemmas [:: psub Y X]
       [:: Lemma (Some 0) false [::] [::] above;
           Lemma (Some 1) true [::] [:: 0] (Deduction [::] [::])] [:: 1]) = false.
Proof. by vm_compute. Qed.

(** *** A solution set with a pole: 1 / x >= 0 on (0, inf), undefined at 0 *)

Definition reciprocal := Compare AtLeast (Div (Number 1) x) (Number 0).

Definition with_chart :=
  Certificate 0 [::] [:: X] [::] [::] [::]
    [:: Chart 0 [:: linear_system 0] [:: (ratio_of 0, ratio_of 0)] [::] [::]].

Definition around_zero cells undefined_cells :=
  check reciprocal (Solutions 0 [:: exactly 0] cells undefined_cells None) with_chart.

Example pole_accepted :
  around_zero [:: false; false; true] (Some [:: false; true; false]) = true.
Proof. by vm_compute. Qed.

Example pole_inside_refused :
  around_zero [:: false; true; true] (Some [:: false; false; false]) = false.
Proof. by vm_compute. Qed.

Example pole_unmentioned_refused :
  around_zero [:: false; false; true] None = false.
Proof. by vm_compute. Qed.

Example cell_too_many_refused :
  around_zero [:: false; false; true; true] (Some [:: false; true; false]) = false.
Proof. by vm_compute. Qed.

(** *** Points: x = 0 has one solution, and "false" has none *)

Definition has_solution (f : formula) (xs : seq variable) (values : seq Z) :=
  let chart i root :=
    Chart 0 [:: linear_system i] [:: (ratio_of root, ratio_of root)] [::] [::] in
  let shifted := Sum 1 [:: (one, [:: (0, 1%N)]); (BigZ.opp one, [::])] in
  let zero := Lemma None false [:: (0, Equal)] [::] (Deduction [:: shifted] [::]) in
  let whole := Lemma None false [::] [::] (Deduction [::] [:: Branch 0 0]) in
  check f (Equivalent f None (Some (xs, [:: map exactly values])))
    (Certificate 0 [:: 0] [:: X; psub X pone] [::] [:: zero; whole] [:: 1]
       [:: chart 0 Z0; chart 1 (Zpos 1)]).

Example point_accepted : has_solution (has_sign Equal x) [:: 0] [:: Z0] = true.
Proof. by vm_compute. Qed.

Example two_values_of_one_variable_refused :
  has_solution (Truth false) [:: 0; 0] [:: Z0; Zpos 1] = false.
Proof. by vm_compute. Qed.

(** *** An equivalent: |x| = x just if x >= 0 *)

Definition equivalent_to r :=
  let side r := Lemma None false [:: (0, r)] [::] (Deduction [::] [::]) in
  check (Compare Equal (Abs x) x) (Equivalent (Compare r x (Number 0)) None None)
    (by_lemmas [:: X]
       [:: side Less; side Equal;
           Lemma None false [::] [::] (Deduction [::] [:: Branch 0 0; Branch 1 0])]
       [:: 2]).

Example equivalent_accepted : equivalent_to AtLeast = true.
Proof. by vm_compute. Qed.

Example equivalent_refused : equivalent_to Greater = false.
Proof. by vm_compute. Qed.

(** *** A core: x > 0 and x < 0 contradict each other, without y > 0 *)

Definition has_core (kept : seq formula) :=
  let side := Lemma None false [:: (0, Greater)] [::] (Deduction [::] [::]) in
  let whole := Lemma None false [::] [::] (Deduction [::] [:: Branch 0 0]) in
  let assertions := [:: has_sign Greater x; has_sign Greater y; has_sign Less x] in
  check (Exists 0 [:: 0; 1] (All assertions)) (Core kept)
    (by_lemmas [:: X] [:: side; whole] [:: 1]).

Example core_accepted : has_core [:: has_sign Greater x; has_sign Less x] = true.
Proof. by vm_compute. Qed.

Example small_core_refused : has_core [:: has_sign Greater x] = false.
Proof. by vm_compute. Qed.
