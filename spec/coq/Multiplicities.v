(** * The rule [multiplicity]: the order of a polynomial at the points of a chart *)

From Coq Require Import BinNums.
From mathcomp Require Import all_ssreflect ssralg ssrnum poly polyorder.
From BKR Require Import Statement Table Signs Integers Polynomial Coefficients.
From BKR Require Import Certificate Cases Fractions Cells Charts Pins.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Multiplicities.
Variables (cx : context) (ch : checked_chart).

Local Notation poly_at := (polynomial_at cx).

(** Members, with repeats, whose product is alike to [p]. *)
Fixpoint member_factors (depth : nat) (p : polynomial) : option (seq index) :=
  if depth is depth.+1 then
    if as_constant p is Some c then if integer_is_zero c then None else Some [::] else
    let if_alike i := if alike p (poly_at i) then Some i else None in
    if first_some if_alike (members_of ch) is Some i then Some [:: i] else
    let? (shape, _) := shape_of cx p in
    let? (powers, _) := get (products cx) shape in
    let of_power ik :=
      let? factors := member_factors depth (poly_at ik.1) in
      Some (flatten (nseq ik.2 factors)) in
    omap flatten (all_some of_power powers)
  else None.

(** [points] are those of the chart for which there are [orders]. *)
Definition check_multiplicities (question : formula) (points : seq chart_point) orders :=
  let has_orders (a : fraction) :=
    let depth := size (coefficients (variable_of ch) (top a)) in
    if member_factors depth (top a) is Some factors
    then as_constant (bottom a) && (orders == [seq count (mem (vanishing b)) factors | b <- points])
    else false in
  if question is Compare Equal s t
  then evaluates_to cx (Add s (Mul (Number (Zneg xH)) t)) has_orders else false.

Variables (R : rcfType) (M : interpretation R).
Hypothesis cx_valid : valid R cx.

Definition factors_into (p : polynomial) (factors : seq index) :=
  {subset factors <= members_of ch} /\
  exists2 c : R, c != 0 & forall e, eval e p = c * \prod_(i <- factors) eval e (poly_at i).

Lemma factors_alike p q s factors :
  alike p q = Some s -> factors_into q factors -> factors_into p factors.
Proof.
case/(alike_multiple R) => k [k0 _ multiple] [members [c c0 product]]; split=> //.
by exists (k * c) => [|e]; rewrite ?mulf_neq0 // multiple product mulrA.
Qed.

Lemma factors_one : factors_into pone [::].
Proof. by split=> //; exists 1 => [|e]; rewrite ?oner_neq0 // big_nil mulr1 eval_one. Qed.

Lemma factors_mul p q fs gs :
  factors_into p fs -> factors_into q gs -> factors_into (pmul p q) (fs ++ gs).
Proof.
move=> [fs_members [c c0 Ep]] [gs_members [d d0 Eq]]; split.
  by move=> i; rewrite mem_cat => /orP[/fs_members|/gs_members].
by exists (c * d) => [|e]; rewrite ?mulf_neq0 // eval_mul Ep Eq big_cat mulrACA.
Qed.

Lemma member_factors_sound depth p factors :
  member_factors depth p = Some factors -> factors_into p factors.
Proof.
elim: depth p factors => // depth IH p factors /=; case Ec: as_constant => [c|].
  rewrite (embed_is_zero R); case: ifPn => // c0 [<-]; split=> //.
  by exists (embed R c) => // e; rewrite big_nil mulr1 (eval_constant e Ec).
case E: first_some => [i|].
  case=> <-; have [j listed] := first_someP E; case Ej: alike => [s|] // [<-].
  apply: (factors_alike Ej); split=> [k /[!inE] /eqP->|].
    by elim: (members_of ch) listed => //= ? ? more [->|/more]; rewrite inE ?eqxx // orbC => ->.
  by exists 1 => [|e]; rewrite ?oner_neq0 // big_seq1 mul1r.
case Es: shape_of => [[shape s]|] //; case Ep: get => [[powers s']|] //.
case Ea: all_some => [parts|] // [<-].
apply/(factors_alike (find_shape_alike Es))/(factors_alike (products_alike cx_valid Ep)).
elim: (all_someP Ea) => [|[i k] part ? ? /=]; first exact: factors_one.
case Ei: member_factors => [fs|] // [<-] _; apply: factors_mul.
by elim: k => [|k]; [apply: factors_one|apply/factors_mul/IH].
Qed.

Theorem check_multiplicities_sound all_roots question points roots orders :
  true_chart cx ch (R := R) all_roots -> List.Forall2 (locates cx ch) points roots ->
  check_multiplicities question points orders ->
  has_multiplicities M question (variable_of ch) roots orders.
Proof.
move=> chart_true located; case: question => // -[] // s t.
rewrite /check_multiplicities => checked; have [a] := evaluates_to_sound M cx_valid checked.
clear checked; case E: member_factors => [factors|] //.
have {E}[members [c c0 product]] := member_factors_sound E.
case Ed: as_constant => [d|] // /eqP-> stands.
pose member i : {poly R} := in_variable (fun=> 0) (variable_of ch) (poly_at i).
have d0 : embed R d != 0.
  by rewrite -(eval_constant (fun=> 0) Ed) gt_eqF //; case: (stands (fun=> 0)).
have nonzero fs : {subset fs <= members_of ch} -> \prod_(i <- fs) member i != 0.
  by move=> sub; rewrite prodf_seq_neq0; apply/allP => i /sub/(members_neq0 chart_true); apply.
exists s, t, ((c / embed R d) *: \prod_(i <- factors) member i); split=> //.
- by rewrite scaler_eq0 negb_or nonzero // mulf_neq0 ?invr_neq0.
- move=> e; have [_] := stands e; rewrite (eval_constant e Ed) /= mulN1r product.
  move/(canLR (mulfK d0))<-; rewrite hornerZ horner_prod mulrAC; congr (_ * _).
  apply: eq_big_seq => i /members/(members_alone chart_true) alone.
  by rewrite horner_in_variable; apply: (eval_only alone); rewrite /update eqxx.
elim: located => //= b r ? ? at_r _ ->; rewrite mu_mulC ?mulf_neq0 ?invr_neq0 //; congr cons.
elim: factors members {product} => [_|i fs IH sub]; first by rewrite big_nil mu_polyC.
have := nonzero _ sub; rewrite big_cons => /mu_mul->.
rewrite (member_order at_r) ?sub ?mem_head //= IH // => j listed.
by rewrite sub // inE listed orbT.
Qed.

End Multiplicities.
