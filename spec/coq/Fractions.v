(** * The pairs (n, d) of spec/certificate.md, "Evaluation"

    A pair stands for n / d, where d > 0.  Only constant factors are cancelled:
    the certificate speaks of exactly the polynomials that arise here. *)

From Coq Require Import ZArith.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring ssrZ zify.
From BKR Require Import Statement Signs Integers Polynomial.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Record fraction := Fraction { top : polynomial; bottom : polynomial }.

Definition whole (p : polynomial) := Fraction p pone.

(** What two denominators are multiplied by, to become equal.  Constants go to
    their least common multiple, or the numbers of a long sum would explode. *)
Definition cofactors (d1 d2 : polynomial) : polynomial * polynomial :=
  match d1, d2 with
  | Const m, Const n =>
      if BigZ.eqb m n then (pone, pone) else
      let g := BigZ.gcd m n in (Const (BigZ.div n g), Const (BigZ.div m g))
  | _, _ => (d2, d1)
  end.

Definition fadd (a b : fraction) : fraction :=
  let: (u, v) := cofactors (bottom a) (bottom b) in
  Fraction (padd (pmul u (top a)) (pmul v (top b))) (pmul u (bottom a)).

Definition fopp (a : fraction) := Fraction (popp (top a)) (bottom a).
Definition fsub (a b : fraction) := fadd a (fopp b).
Definition fmul (a b : fraction) := Fraction (pmul (top a) (top b)) (pmul (bottom a) (bottom b)).
Definition fpower (a : fraction) k := Fraction (ppower (top a) k) (ppower (bottom a) k).

(** 1 / a, for a positive and for a negative a. *)
Definition invert_positive (a : fraction) := Fraction (bottom a) (top a).
Definition invert_negative (a : fraction) := Fraction (popp (bottom a)) (popp (top a)).

Section Value.
Variables (R : rcfType) (e : point R).
Implicit Types (a b : fraction) (r s : R).

Definition represents a r : Prop :=
  0 < eval e (bottom a) /\ eval e (top a) = r * eval e (bottom a).

Lemma represents_whole p : represents (whole p) (eval e p).
Proof. by rewrite /represents eval_one mulr1 ltr01. Qed.

Lemma represents_sign a r : represents a r -> sign_of (eval e (top a)) = sign_of r.
Proof. by case=> /sign_of_pos positive ->; rewrite sign_ofM positive; case: (sign_of r). Qed.

Lemma cofactorsP d1 d2 : 0 < eval e d1 -> let: (u, v) := cofactors d1 d2 in
  0 < eval e d2 -> 0 < eval e u /\ eval e u * eval e d1 = eval e v * eval e d2.
Proof.
case: d1 => [m|? ? ?]; last by move=> _ positive; split; last exact: mulrC.
case: d2 => [n|? ? ?]; last by move=> _ positive; split; last exact: mulrC.
rewrite /= (embed_eqb R); case: eqP => [-> _ _|_]; first by rewrite eval_one ltr01.
rewrite /= -!embed_mul /embed !ltr0z !BigZ.spec_mul !BigZ.spec_div BigZ.spec_gcd.
move: (BigZ.to_Z m) (BigZ.to_Z n) => {}m {}n m_positive n_positive.
have [[u mE] [v nE]] := conj (Z.gcd_divide_l m n) (Z.gcd_divide_r m n).
move: (Z.gcd m n) (Z.gcd_nonneg m n) mE nE => g g_nonnegative mE nE.
have g_nonzero : g <> Z0 by nia.
by rewrite mE nE !Z.div_mul //; split; [nia | congr (intmul _ (int_of_Z _)); lia].
Qed.

Lemma represents_add a b r s : represents a r -> represents b s -> represents (fadd a b) (r + s).
Proof.
move=> [da na] [db nb]; have := cofactorsP (bottom b) da; rewrite /fadd.
case: cofactors => u v /(_ db)[u_positive common].
rewrite /represents /= eval_add !eval_mul na nb; split; first exact: mulr_gt0.
by rewrite mulrCA [_ * (s * _)]mulrCA -common mulrDl.
Qed.

Lemma represents_opp a r : represents a r -> represents (fopp a) (- r).
Proof. by case=> da na; rewrite /represents /= eval_opp na mulNr. Qed.

Lemma represents_sub a b r s : represents a r -> represents b s -> represents (fsub a b) (r - s).
Proof. by move=> ar /represents_opp; apply: represents_add. Qed.

Lemma represents_mul a b r s : represents a r -> represents b s -> represents (fmul a b) (r * s).
Proof. by move=> [da na] [db nb]; rewrite /represents /= !eval_mul na nb mulr_gt0 // mulrACA. Qed.

Lemma represents_power a r k : represents a r -> represents (fpower a k) (r ^+ k).
Proof. by case=> da na; rewrite /represents /= !eval_power na exprn_gt0 // exprMn. Qed.

Lemma represents_invert_positive a r :
  represents a r -> 0 < r -> represents (invert_positive a) r^-1.
Proof. by case=> da na r0; rewrite /represents /= na mulr_gt0 // mulKf ?gt_eqF. Qed.

Lemma represents_invert_negative a r :
  represents a r -> r < 0 -> represents (invert_negative a) r^-1.
Proof.
case=> da na r0; rewrite /represents /= !eval_opp na mulrN mulKf ?lt_eqF //.
by rewrite oppr_gt0 pmulr_llt0.
Qed.

End Value.
