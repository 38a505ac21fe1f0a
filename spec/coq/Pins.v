(** * Pins: the numbers of an answer, as points of a chart *)

From Coq Require Import BinNat.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ssrZ zify.
From BKR Require Import Statement Table Signs Integers Polynomial Certificate Cases.
From BKR Require Import Fractions Evaluation Ratios Cells Charts.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition to_ratio (q : rational) : ratio := (BigZ.of_Z q.1, BigZ.of_Z (Zpos q.2)).

Section Pins.
Variable cx : context.

(** In the empty case, [t] evaluates to a pair that passes the test. *)
Definition evaluates_to (t : term) (test : fraction -> bool) : bool :=
  let report a : evaluator := fun _ _ => Some (test a) in
  let anywhere := Situation empty_case (fun=> None) in
  is_value true (run (compile_term cx empty_table t) report None anywhere).

Definition is_point (n : number) (a : chart_point) : bool :=
  match n with
  | Exactly q => ratio_eqb (to_ratio q) (lower a) &&& ratio_eqb (lower a) (upper a)
  | Between m l u =>
      let is_member f := has (fun i => alike (top f) (polynomial_at cx i)) (vanishing a) in
      ratio_eqb (to_ratio l) (lower a) &&& ratio_eqb (to_ratio u) (upper a) &&&
      ~~ ratio_eqb (lower a) (upper a) &&& evaluates_to m is_member
  end.

(** A rational needs no chart. *)
Definition check_pin (charts : seq checked_chart) (xn : variable * number) : bool :=
  let has_point ch := (variable_of ch == xn.1) &&& has_lazy (is_point xn.2) (points_of ch) in
  if xn.2 is Exactly _ then true else has_lazy has_point charts.

Variables (R : rcfType) (M : interpretation R).
Hypothesis cx_valid : valid R cx.

Lemma evaluates_to_sound t test : evaluates_to t test ->
  exists2 a, test a & forall e, represents e a (value M e t).
Proof.
move/is_valueP => result; set anywhere := Situation _ _ in result.
have [yields _] := compile_sound empty_table M anywhere cx_valid.
have [a stands [passes]] := yields t _ _ _ result.
by exists a => // e; apply: stands; split=> //; apply: satisfies_empty.
Qed.

Lemma value_Rational e q : value M e (Rational q) = ratio_value R (to_ratio q).
Proof.
have positive : 0 < (int_of_Z (Zpos q.2))%:~R :> R by rewrite ltr0z; lia.
by rewrite ratio_valueE !embed_of_Z //= gt_eqF.
Qed.

Lemma denotes_rational x q : denotes M x (Exactly q) (ratio_value R (to_ratio q)).
Proof. by move=> e; rewrite -(value_Rational e); split=> [/eqP|/= ->]. Qed.

Lemma is_point_sound ch a r n :
  locates cx ch a r -> is_point n a -> denotes M (variable_of ch) n r.
Proof.
case=> exact isolated _ _; case: n => [q|m l u] /=.
  case: ifP => //; rewrite (ratio_eqbE R (to_ratio q)) => /eqP same /exact->.
  by rewrite -same; apply: denotes_rational.
case/andP=> /andP[/andP[]]; rewrite 2!(ratio_eqbE R (to_ratio _)) => /eqP El /eqP Eu.
move=> /isolated only_root /evaluates_to_sound[f /hasP[i /only_root pinned]].
case E: alike => [s|] // _ stands e; have [k [k0 _ multiple]] := alike_multiple R E.
have zero : (value M e m == 0) = (eval e (polynomial_at cx i) == 0).
  by rewrite -sign_of_eq0 -(represents_sign (stands e)) sign_of_eq0 multiple mulf_eq0 (negPf k0).
apply: iff_trans (pinned e); rewrite -El -Eu -!(value_Rational e) /= zero.
by split=> [[/eqP-> [-> [->]]]|[-> /andP[]]].
Qed.

(** The charts have been checked, and each has its roots. *)
Definition true_charts (charts : seq checked_chart) :=
  exists roots : seq (seq R), List.Forall2 (true_chart cx (R := R)) charts roots.

Lemma check_charts_sound records charts :
  all_some (check_chart cx) records = Some charts -> true_charts charts.
Proof.
move/all_someP; elim=> [|? ch ? ? /(check_chart_sound cx_valid)[rs ok] _ [roots oks]].
  by exists [::].
by exists (rs :: roots); constructor.
Qed.

Theorem check_pin_sound charts xn :
  true_charts charts -> check_pin charts xn -> exists r, denotes M xn.1 xn.2 r.
Proof.
case: xn => x n [roots all_true]; rewrite /check_pin [_.2]/= [_.1]/=.
case E: {1}n => [q|m l u]; first by rewrite E; eexists; apply: denotes_rational.
elim: all_true => // ch rs ? ? [_ located _ _ _ _] _ IH; case/orP=> // /andP[/eqP<-].
by elim: located => // a r ? ? at_r _ more /orP[/(is_point_sound at_r)|//]; exists r.
Qed.

End Pins.
