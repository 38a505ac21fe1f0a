(** * A polynomial, read as a polynomial in one of its variables

    Once the other variables have values it is a [{poly R}], of which the
    library's theorems speak.  So one proof serves one variable and many. *)

From Coq Require Import BinNat.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum poly ring.
From BKR Require Import Statement Integers Polynomial.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** Combine two lists of coefficients, place by place.  The shorter is padded. *)
Fixpoint zip_padded (f : polynomial -> polynomial -> polynomial) (s t : seq polynomial) :=
  match s, t with
  | [::], _ => map (f pzero) t
  | _, [::] => map (f^~ pzero) s
  | a :: s, b :: t => f a b :: zip_padded f s t
  end.

(** The coefficients of the powers of x, lowest first.  Zero has none. *)
Fixpoint coefficients (x : variable) (p : polynomial) : seq polynomial :=
  match p with
  | Const c => if integer_is_zero c then [::] else [:: p]
  | Horner y a b =>
      if ~~ N.eqb y x then zip_padded (phorner y) (coefficients x a) (coefficients x b) else
      match coefficients x b with
      | [::] => pzero :: coefficients x a
      | [:: low] => low :: coefficients x a
      | low :: others => low :: zip_padded padd (coefficients x a) others
      end
  end.

(** k * p + x * p', which multiplies each term by k plus its degree in x. *)
Fixpoint weigh (x : variable) (k : integer) (p : polynomial) : polynomial :=
  match p with
  | Const c => Const (BigZ.mul k c)
  | Horner y a b =>
      Horner y (weigh x (if N.eqb y x then BigZ.add k BigZ.one else k) a) (weigh x k b)
  end.

Fixpoint derivative (x : variable) (p : polynomial) : polynomial :=
  match p with
  | Const _ => pzero
  | Horner y a b =>
      if N.eqb y x then padd (weigh x BigZ.one a) (derivative x b)
      else phorner y (derivative x a) (derivative x b)
  end.

Section InVariable.
Variables (R : rcfType) (e : point R) (x : variable).
Implicit Types (p q : polynomial).

(** p as a polynomial in x, where the other variables have their values at e. *)
Fixpoint in_variable p : {poly R} :=
  match p with
  | Const c => (embed R c)%:P
  | Horner y a b => in_variable a * (if y == x then 'X else (e y)%:P) + in_variable b
  end.

Lemma horner_in_variable p r : (in_variable p).[r] = eval (update e x r) p.
Proof.
elim: p => [c|y a IHa b IHb] /=; first exact: hornerC.
by rewrite hornerD hornerM IHa IHb /update; case: ifP; rewrite ?hornerX ?hornerC.
Qed.

Lemma horner_in_variable_self p : (in_variable p).[e x] = eval e p.
Proof.
by rewrite horner_in_variable; apply: eval_ext => y; rewrite /update; case: eqP => // ->.
Qed.

Lemma poly_ext (f g : {poly R}) : (forall r, f.[r] = g.[r]) -> f = g.
Proof.
move=> same; apply/subr0_eq/(@roots_geq_poly_eq0 _ _ [seq i%:R | i <- iota 0 (size (f - g))]).
- by apply/allP=> r _; rewrite rootE !hornerE same subrr.
- by rewrite map_inj_uniq ?iota_uniq // => i j /eqP; rewrite eqr_nat => /eqP.
- by rewrite size_map size_iota.
Qed.

Lemma in_variable_add p q : in_variable (padd p q) = in_variable p + in_variable q.
Proof. by apply: poly_ext => r; rewrite hornerD !horner_in_variable eval_add. Qed.

Lemma in_variable_mul p q : in_variable (pmul p q) = in_variable p * in_variable q.
Proof. by apply: poly_ext => r; rewrite hornerM !horner_in_variable eval_mul. Qed.

Lemma in_variable_horner y a b : in_variable (phorner y a b) = in_variable (Horner y a b).
Proof. by apply: poly_ext => r; rewrite !horner_in_variable eval_horner. Qed.

Lemma in_variable_weigh k p :
  in_variable (weigh x k p) = (embed R k)%:P * in_variable p + 'X * (in_variable p)^`().
Proof.
elim: p k => [c|y a IHa b IHb] k /=; first by rewrite derivC mulr0 addr0 embed_mul polyCM.
rewrite IHa IHb derivD derivM N_eqbE; case: ifP => _.
  by rewrite embed_add embed1 polyCD polyC1 derivX; ring.
by rewrite derivC; ring.
Qed.

Lemma in_variable_derivative p : in_variable (derivative x p) = (in_variable p)^`().
Proof.
elim: p => [c|y a IHa b IHb] /=; first by rewrite derivC embed0.
rewrite derivD derivM N_eqbE; case: ifP => y_x.
  by rewrite in_variable_add in_variable_weigh IHb embed1 polyC1 derivX; ring.
by rewrite in_variable_horner /= y_x IHa IHb derivC mulr0 addr0.
Qed.

Let of_list (s : seq polynomial) : {poly R} := Poly (map (eval e) s).

Let of_cons a s : of_list (a :: s) = of_list s * 'X + (eval e a)%:P.
Proof. exact: cons_poly_def. Qed.

Let of_zip f r s t : (forall a b, eval e (f a b) = eval e a * r + eval e b) ->
  of_list (zip_padded f s t) = of_list s * r%:P + of_list t.
Proof.
move=> linear; apply/polyP=> i; rewrite coefD coefMC !coef_Poly.
elim: s t i => [|a s IH] t i.
  rewrite nth_nil mul0r add0r -map_comp; congr nth.
  by apply: eq_map => b; rewrite /= linear eval_zero mul0r add0r.
case: t => [|b t]; case: i => [|i] /=; rewrite ?linear ?eval_zero ?IH //.
by elim: s i {IH} => [|c s IH] [|i] /=; rewrite ?mul0r ?linear ?eval_zero ?IH ?addr0.
Qed.

Lemma Poly_coefficients p : Poly (map (eval e) (coefficients x p)) = in_variable p.
Proof.
rewrite -/(of_list _); elim: p => [c|y a IHa b IHb] /=.
  by rewrite (embed_is_zero R); case: eqP => [->|_] //; rewrite of_cons mul0r add0r.
rewrite -IHa -IHb N_eqbE; case: (y == x) => /=; last exact/of_zip/eval_horner.
case: (coefficients x b) => [|low [|next others]]; rewrite of_cons.
- by rewrite eval_zero.
- by rewrite of_cons mul0r add0r.
rewrite (@of_zip _ 1) => [|u v]; last by rewrite eval_add mulr1.
by rewrite (of_cons low) mulr1 mulrDl addrA.
Qed.

End InVariable.
