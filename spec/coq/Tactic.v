(** The tactic [bkr], for goals of real arithmetic. docs/coq.md is its manual.

    It prints the goal as a problem, has [produce] decide it and [check --coq] export it, and replays the result.
    Nothing on that way is trusted: Coq checks the certificate, and that its theorem is the goal. *)

From Coq Require Import Reals.
From Coq Require ClassicalDescription FunctionalExtensionality Uint63.
From elpi Require Import elpi.
From BKR Require Replay.
From BKR Extra Dependency "reify.elpi" as reify.
From BKR Extra Dependency "commands.elpi" as commands.
From BKR Extra Dependency "tactic.elpi" as tactic.

(** Loading Mathematical Components changes these for the whole session. Coq's defaults come back here. *)
Global Unset Asymmetric Patterns.
Global Set Bullet Behavior "Strict Subproofs".

Module Support.

  (** ** Operations that the plain language spells otherwise

      The goal is stated with these names, which are then rewritten to what the problem's text says. *)

  Import ClassicalDescription FunctionalExtensionality.
  Local Open Scope R_scope.

  Definition reciprocal := Rinv.
  Definition total_inverse := Rinv.
  Definition total_sqrt := sqrt.

  Lemma reciprocal_spelled : reciprocal = fun t => 1 / t.
  Proof. extensionality t; symmetry; apply Rmult_1_l. Qed.

  Lemma total_inverse_spelled : total_inverse = fun t => if excluded_middle_informative (t = 0) then 0 else 1 / t.
  Proof.
    extensionality t; destruct excluded_middle_informative as [->|_].
    - apply Rinv_0.
    - symmetry; apply Rmult_1_l.
  Qed.

  Lemma total_sqrt_spelled : total_sqrt = fun t => sqrt (Rmax t 0).
  Proof.
    extensionality t; unfold Rmax; destruct Rle_dec as [not_positive|_]; [|reflexivity].
    rewrite sqrt_0; apply sqrt_neg_0, not_positive.
  Qed.

  (** ** Machine words from hexadecimal digits *)

  Import Uint63.
  Local Open Scope uint63_scope.

  Definition digit_0 := 0.  Definition digit_1 := 1.  Definition digit_2 := 2.  Definition digit_3 := 3.
  Definition digit_4 := 4.  Definition digit_5 := 5.  Definition digit_6 := 6.  Definition digit_7 := 7.
  Definition digit_8 := 8.  Definition digit_9 := 9.  Definition digit_a := 10. Definition digit_b := 11.
  Definition digit_c := 12. Definition digit_d := 13. Definition digit_e := 14. Definition digit_f := 15.

  Definition word (a b c d e f g h i j k l m n : int) : int :=
    List.fold_left (fun high digit => high * 16 + digit)
      (a :: b :: c :: d :: e :: f :: g :: h :: i :: j :: k :: l :: m :: n :: nil) 0.

End Support.

(** [abstract] has the kernel check the certificate now, and [Qed] not again. *)
Ltac bkr_certified statement claim_words proof_words instance :=
  let claim := eval vm_compute in (Decode.decode_claim (Unpack.unpack claim_words)) in
  let proof := constr:(Decode.decode_certificate (Unpack.unpack proof_words)) in
  let checked := constr:(Replay.check claim proof = true) in
  let accepted := fresh "accepted" in
  refine (instance _); clear;
  abstract (
    change statement;
    try rewrite Support.reciprocal_spelled;
    try rewrite Support.total_inverse_spelled;
    try rewrite Support.total_sqrt_spelled;
    assert (accepted : checked) by vm_cast_no_check (eq_refl true);
    exact_no_check (Replay.answer claim proof accepted)).

Elpi Tactic bkr_within.
Elpi Accumulate File reify.
Elpi Accumulate File commands.
Elpi Accumulate File tactic.
Elpi Typecheck.

(** [bkr 300] gives the search 300 seconds, and [bkr 0] all the time it takes. *)
Tactic Notation "bkr" integer(seconds) := intros; elpi bkr_within ltac_int:(seconds).
Tactic Notation "bkr" := bkr 60.
