(** * Big integers, as elements of a real closed field

    [vm_compute] multiplies them with machine words, which is hundreds of times
    faster than with [Z]. *)

From Coq Require Import ZArith.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ssrZ zify.
From BKR Require Import Signs.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition integer := BigZ.t.

Definition integer_sign (n : integer) : sign :=
  match BigZ.compare n BigZ.zero with Lt => Minus | Eq => Zero | Gt => Plus end.

Definition integer_is_zero (n : integer) : bool := BigZ.eqb n BigZ.zero.

Section Embedding.
Variable R : rcfType.
Implicit Types m n : integer.

Definition embed n : R := (int_of_Z (BigZ.to_Z n))%:~R.

Lemma embed_of_Z z : embed (BigZ.of_Z z) = (int_of_Z z)%:~R.
Proof. by rewrite /embed BigZ.spec_of_Z. Qed.

Lemma embed0 : embed BigZ.zero = 0.
Proof. by rewrite /embed BigZ.spec_0. Qed.

Lemma embed1 : embed BigZ.one = 1.
Proof. by rewrite /embed BigZ.spec_1. Qed.

Lemma embed_add m n : embed (BigZ.add m n) = embed m + embed n.
Proof. by rewrite /embed BigZ.spec_add -intrD; congr intmul; lia. Qed.

Lemma embed_opp n : embed (BigZ.opp n) = - embed n.
Proof. by rewrite /embed BigZ.spec_opp -mulrNz; congr intmul; lia. Qed.

Lemma embed_sub m n : embed (BigZ.sub m n) = embed m - embed n.
Proof. by rewrite /embed BigZ.spec_sub -mulrzBr; congr intmul; lia. Qed.

Lemma embed_mul m n : embed (BigZ.mul m n) = embed m * embed n.
Proof. by rewrite /embed BigZ.spec_mul -intrM -rmorphM. Qed.

Lemma embed_eqb m n : BigZ.eqb m n = (embed m == embed n).
Proof. by rewrite BigZ.spec_eqb eqr_int; lia. Qed.

Lemma embed_ltb m n : BigZ.ltb m n = (embed m < embed n).
Proof. by rewrite BigZ.spec_ltb ltr_int; lia. Qed.

Lemma embed_leb m n : BigZ.leb m n = (embed m <= embed n).
Proof. by rewrite BigZ.spec_leb ler_int; lia. Qed.

Lemma embed_abs n : embed (BigZ.abs n) = `|embed n|.
Proof. by rewrite /embed BigZ.spec_abs -intr_norm; congr intmul; lia. Qed.

Lemma embed_is_zero n : integer_is_zero n = (embed n == 0).
Proof. by rewrite /integer_is_zero embed_eqb embed0. Qed.

Lemma embed_sign n : sign_of (embed n) = integer_sign n.
Proof.
rewrite /sign_of -embed0 -embed_eqb -embed_ltb /integer_sign.
rewrite BigZ.spec_eqb BigZ.spec_ltb BigZ.spec_compare Z.eqb_compare /Z.ltb.
by case: Z.compare.
Qed.

End Embedding.
