(** * The checker, and the theorem that whatever it accepts is true *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Table Certificate Cases Charts Pins Answers.

Definition check (question : formula) (a : answer) (proof : certificate) : bool :=
  if make_context (polynomials proof) (factorisations proof) is Some cx then
    if all_some (check_chart cx) (charts proof) is Some checked
    then check_answer cx checked proof question a else false
  else false.

Theorem soundness (question : formula) (a : answer) (proof : certificate) :
  check question a proof = true ->
  forall (R : rcfType) (M : interpretation R), claim M question a.
Proof.
rewrite /check => + R M; case made: make_context => [cx|] //.
case charted: all_some => [checked|] //; have cx_valid := make_context_valid R made.
exact/check_answer_sound/(check_charts_sound cx_valid charted).
Qed.
