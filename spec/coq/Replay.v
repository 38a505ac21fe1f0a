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

Lemma theorems c proof : check c proof = true ->
  answer_theorem (sorts c) (question c) (answered c) /\ detail_theorem (sorts c) (question c) (answered c).
Proof.
  intros [well accepted]%andb_true_iff.
  apply transfer; [exact well | apply Soundness.soundness with (1 := accepted)].
Qed.

Theorem answer c proof : check c proof = true -> answer_theorem (sorts c) (question c) (answered c).
Proof. apply theorems. Qed.

Theorem detail c proof : check c proof = true -> detail_theorem (sorts c) (question c) (answered c).
Proof. apply theorems. Qed.
