(** * The rule [sum]: the signs of a polynomial, from those of its summands *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Table Signs Integers Polynomial Certificate Cases.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** A sum in Horner's form: neighbouring terms share the factors with which they
    begin.  That saves most of the work in a long sum of products of powers. *)
Inductive nested :=
| Nothing
| Constant (c : integer) (rest : nested)
| Multiple (factor : index) (inner rest : nested).

Fixpoint add_term (c : integer) (factors : seq index) (n : nested) : nested :=
  match factors, n with
  | [::], _ => Constant c n
  | i :: others, Multiple j inner rest =>
      if i == j then Multiple i (add_term c others inner) rest
      else Multiple i (add_term c others Nothing) n
  | i :: others, _ => Multiple i (add_term c others Nothing) n
  end.

Definition with_repeats (ps : powers) : seq index := flatten [seq nseq ik.2 ik.1 | ik <- ps].

Section Sums.
Variable cx : context.

Fixpoint multiply_out (n : nested) : polynomial :=
  match n with
  | Nothing => pzero
  | Constant c rest => padd (Const c) (multiply_out rest)
  | Multiple i inner rest =>
      padd (pmul (polynomial_at cx i) (multiply_out inner)) (multiply_out rest)
  end.

Definition add_up (terms : seq (integer * powers)) : polynomial :=
  multiply_out (foldr (fun term => add_term term.1 (with_repeats term.2)) Nothing terms).

Definition term_signs (c : case) (term : integer * powers) : signs :=
  signs_mul (only (integer_sign term.1)) (signs_of c (product_handle (handle_at cx) term.2)).

Definition summed_signs (c : case) (terms : seq (integer * powers)) : signs :=
  foldr (fun term => signs_add (term_signs c term)) (only Zero) terms.

(** What can be both + and - can be 0.  The rule says so even of a single term. *)
Definition without_gap (ss : signs) : signs :=
  if has_minus ss && has_plus ss then any_sign else ss.

Definition sum_fact (c : case) (record : sum) : option fact :=
  let: Sum i terms := record in
  let? s := alike (polynomial_at cx i) (add_up terms) in
  Some (i, signs_scale s (without_gap (summed_signs c terms))).

(** The sums make the case empty, or [settled] holds once their facts are added. *)
Fixpoint after_sums (settled : case -> bool) (c : case) (sums : seq sum) : bool :=
  if sums is record :: later then
    if sum_fact c record is Some f then
      disjoint_signs f.2 (possible_at cx c f.1) ||| after_sums settled (assume cx f c) later
    else false
  else settled c.

Variables (R : rcfType) (e : point R).
Hypothesis cx_valid : valid R cx.

Let product (factors : seq index) := \prod_(i <- factors) eval e (polynomial_at cx i).

Lemma eval_add_term c factors n : eval e (multiply_out (add_term c factors n)) =
  embed R c * product factors + eval e (multiply_out n).
Proof.
rewrite /product; elim: factors n => [|i others IH] n; first by rewrite big_nil mulr1 eval_add.
have shared inner rest : eval e (multiply_out (Multiple i (add_term c others inner) rest)) =
    embed R c * product (i :: others) + eval e (multiply_out (Multiple i inner rest)).
  by rewrite /product /= !eval_add !eval_mul IH big_cons mulrDr mulrCA addrA.
have apart : eval e (multiply_out (Multiple i Nothing n)) = eval e (multiply_out n).
  by rewrite /= eval_add eval_mul eval_zero mulr0 add0r.
case: n apart => [|? ?|j inner rest] apart; rewrite [add_term _ _ _]/=; try by rewrite shared apart.
by case: eqP => [<-|_]; rewrite shared ?apart.
Qed.

Lemma product_with_repeats ps : product (with_repeats ps) = eval e (expand (listed cx) ps).
Proof.
rewrite /product; elim: ps => [|[i k] ps IH]; first by rewrite big_nil eval_one.
by rewrite big_cat IH /= eval_mul eval_power big_nseq iter_mulr_1.
Qed.

Lemma summed_signs_sound c terms :
  satisfies cx e c -> allows (summed_signs c terms) (sign_of (eval e (add_up terms))).
Proof.
move=> sat; elim: terms => [|term terms IH]; first by rewrite eval_zero sign_of0.
rewrite eval_add_term product_with_repeats; apply: allows_add IH.
apply: allows_mul; first by rewrite allows_only embed_sign.
exact: (describes_product _ (describes_handle_at cx_valid)).
Qed.

Lemma sum_fact_holds c record f :
  satisfies cx e c -> sum_fact c record = Some f -> fact_holds cx e f.
Proof.
case: record => i terms sat /=; case same: alike => [s|] // [<-].
rewrite /fact_holds (alike_sign e same); apply: allows_scale.
by rewrite /without_gap; case: ifP => _; [apply: allows_any | apply: summed_signs_sound].
Qed.

Theorem after_sums_sound settled c sums : satisfies cx e c ->
  after_sums settled c sums -> exists2 c', satisfies cx e c' & settled c'.
Proof.
elim: sums c => [|record later IH] c sat /=; first by exists c.
case found: sum_fact => [f|] //; have f_holds := sum_fact_holds sat found.
case: ifP => [empty|_]; last exact/IH/satisfies_assume.
by case/negP: (allows_disjoint empty f_holds); apply: possible_at_sound.
Qed.

End Sums.
