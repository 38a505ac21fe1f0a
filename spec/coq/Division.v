(** * Exact division of polynomials *)

From Coq Require Import BinNat BinInt.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Table Integers Polynomial.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Fixpoint divide_by_integer (f : polynomial) (n : integer) : option polynomial :=
  match f with
  | Const c =>
      let: (q, r) := BigZ.div_eucl c n in
      if integer_is_zero r then Some (Const q) else None
  | Horner x a b =>
      let? a := divide_by_integer a n in
      let? b := divide_by_integer b n in Some (Horner x a b)
  end.

(** f / b if b divides f, and else anything.  It finds the lowest power first. *)
Fixpoint guess_quotient (b : polynomial) : polynomial -> polynomial :=
  match b with
  | Const n => map_coefficients (fun c => BigZ.div c n)
  | Horner y c d =>
      let fix in_y (fuel f : polynomial) : polynomial :=
        match fuel, f with
        | Horner _ fuel _, Horner x high low =>
            if ~~ N.eqb x y then pzero else
            let q := guess_quotient d low in
            phorner y (in_y fuel (psub high (pmul q c))) q
        | _, _ => pzero
        end in
      fix of_f (f : polynomial) : polynomial :=
        if f is Horner x high low then
          if N.ltb y x then phorner x (of_f high) (of_f low) else
          if is_zero d then guess_quotient c high else in_y f f
        else pzero
  end.

Definition divide (f b : polynomial) : option polynomial :=
  if b is Const n then
    if BigZ.eqb n BigZ.one then Some f else divide_by_integer f n
  else let q := guess_quotient b f in if pequal f (pmul b q) then Some q else None.

Section Value.
Variables (R : rcfType) (e : point R).

Lemma eval_divide_by_integer f n q :
  divide_by_integer f n = Some q -> eval e f = embed R n * eval e q.
Proof.
elim: f q => [c|x a IHa b IHb] q /=; last first.
  case: divide_by_integer IHa => // a' /(_ _ erefl)->.
  by case: divide_by_integer IHb => // b' /(_ _ erefl)-> [<-]; rewrite mulrDr mulrA.
have := BigZ.spec_div_eucl c n; have := Zdiv.Z_div_mod_eq_full (BigZ.to_Z c) (BigZ.to_Z n).
rewrite /Z.div /Z.modulo; case: BigZ.div_eucl => q' r + exact; rewrite -exact => sum.
rewrite (embed_is_zero R); case: eqP => // r0 [<-] /=.
by rewrite -[RHS]addr0 -r0 -embed_mul -embed_add /embed BigZ.spec_add BigZ.spec_mul -sum.
Qed.

Lemma eval_divide f b q : divide f b = Some q -> eval e f = eval e b * eval e q.
Proof.
rewrite /divide; case: b => [n|y c d].
  rewrite (embed_eqb R) embed1; case: eqP => [/= -> [<-]|_]; first by rewrite mul1r.
  exact: eval_divide_by_integer.
by case: ifP => // /(eval_equal e)-> [<-]; rewrite eval_mul.
Qed.

End Value.
