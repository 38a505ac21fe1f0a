(** What a file from `check --coq` uses. It is required but not imported, so no name of ours reaches a theorem. *)

From Coq Require Import Bool.
From Coq Require PArray Uint63.
From BKR Require Import Unpack Decode Translation Claims Transfer.
From BKR Require Soundness.

Definition unpack_claim (packed : PArray.array Uint63.int) := decode_claim (unpack (words_of packed)).

Definition unpack_proof (packed : PArray.array Uint63.int) := decode_certificate (unpack (words_of packed)).

Definition check (c : written_claim) (proof : Certificate.certificate) : bool :=
  well_written (sorts c) (answered c) &&
  Soundness.check (core (sorts c) (question c)) (core_answer (sorts c) (answered c)) proof.

Section Checked.

Variables (c : written_claim) (proof : Certificate.certificate).
Hypothesis checked : check c proof = true.

Let well := proj1 (andb_prop _ _ checked).
Let accepted := proj2 (andb_prop _ _ checked).
Let theorems := transfer well (@Soundness.soundness _ _ _ accepted _ _).

Theorem answer : answer_theorem (sorts c) (question c) (answered c).
Proof. now destruct theorems. Qed.

Theorem guarded : guarded_theorem (sorts c) (question c) (answered c).
Proof. now destruct theorems. Qed.

Theorem detail : detail_theorem (sorts c) (question c) (answered c).
Proof. now destruct theorems. Qed.

End Checked.
