(** * The rule [values]: the signs of polynomials with rationals put in *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Table Signs Integers Polynomial Fractions Ratios.
From BKR Require Import Certificate Cases.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory.
Local Open Scope ring_scope.

Definition value_table (values : seq (variable * ratio)) : table ratio :=
  foldr (fun xq t => put t xq.1 xq.2) empty_table values.

Fixpoint substitute (values : table ratio) (p : polynomial) : fraction :=
  match p with
  | Const _ => whole p
  | Horner x a b =>
      let factor := if get values x is Some q
        then Fraction (Const q.1) (Const (denominator q)) else whole (pvar x) in
      fadd (fmul (substitute values a) factor) (substitute values b)
  end.

Definition value_fact cx (c : case) (values : table ratio) (i : index) : fact :=
  (i, possible cx c (top (substitute values (polynomial_at cx i)))).

Section Soundness.
Variables (R : rcfType) (e : point R).

(** The point e, moved to the values. *)
Definition moved (values : table ratio) : point R :=
  fun x => if get values x is Some q then ratio_value R q else e x.

Lemma moved_outside values x : x \notin map fst values -> moved (value_table values) x = e x.
Proof.
rewrite /moved; elim: values => [|xq values IH] /=; first by rewrite get_empty.
by rewrite inE get_put => /norP[/negPf-> /IH].
Qed.

Lemma substitute_sound values p : represents e (substitute values p) (eval (moved values) p).
Proof.
elim: p => [c|x a IHa b IHb]; first exact: (represents_whole e (Const c)).
apply: represents_add IHb; apply: represents_mul IHa _.
rewrite /moved; case: (get _ _) => [q|]; last by rewrite -eval_var; apply: represents_whole.
by split; rewrite /= ?divfK ?gt_eqF ?denominator_gt0.
Qed.

Theorem value_fact_holds cx c values i :
  valid R cx -> satisfies cx e c -> fact_holds cx (moved values) (value_fact cx c values i).
Proof.
move=> cx_valid sat; rewrite /fact_holds -(represents_sign (substitute_sound _ _)).
exact: possible_sound.
Qed.

End Soundness.
