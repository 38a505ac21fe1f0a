(** * Tables: look-up by index in logarithmic time *)

From Coq Require Import BinNums BinNat Nnat FMapPositive.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.

Set Implicit Arguments.
Unset Strict Implicit.

Definition table := PositiveMap.t.

Section Table.
Variable A : Type.
Implicit Types (t : table A) (i j : N).

Definition empty_table : table A := PositiveMap.empty A.
Definition get t i : option A := PositiveMap.find (N.succ_pos i) t.
Definition put t i (a : A) : table A := PositiveMap.add (N.succ_pos i) a t.

Lemma get_empty i : get empty_table i = None.
Proof. exact: PositiveMap.gempty. Qed.

Lemma get_put t i a j : get (put t i a) j = if j == i then Some a else get t j.
Proof.
case: eqP => [->|different]; first exact: PositiveMap.gss.
apply: PositiveMap.gso => same; apply: different.
by rewrite -(N.pos_pred_succ j) same N.pos_pred_succ.
Qed.

(** Every entry has the property [P]. *)
Definition every (P : N -> A -> Prop) t := forall i a, get t i = Some a -> P i a.

Lemma every_empty P : every P empty_table.
Proof. by move=> i a; rewrite get_empty. Qed.

Lemma every_put (P : N -> A -> Prop) t i a : every P t -> P i a -> every P (put t i a).
Proof. by move=> Pt Pa j b; rewrite get_put; case: eqP => [-> [<-] //|_ /Pt]. Qed.

Fixpoint put_from t i (s : seq A) : table A :=
  if s is a :: s then put_from (put t i a) (N.succ i) s else t.

(** The entries of a list, by their positions. *)
Definition table_of (s : seq A) : table A := put_from empty_table N0 s.

Lemma get_table_of s i : get (table_of s) i = nth None (map Some s) (N.to_nat i).
Proof.
suff from t j : get (put_from t j s) i =
    if (N.to_nat i < N.to_nat j)%nat then get t i
    else nth (get t i) (map Some s) (N.to_nat i - N.to_nat j).
  by rewrite from get_empty subn0.
elim: s t j => [|a s IH] t j /=; first by rewrite nth_nil if_same.
rewrite IH get_put N2Nat.inj_succ ltnS -(inj_eq N2Nat.inj).
by case: ltngtP => // [later|->]; rewrite ?subnn // -(subnSK later).
Qed.

(** The results of [f] at the given indices, each computed once. *)
Definition tabulate (f : N -> option A) (indices : seq N) : table A :=
  foldr (fun i t => if f i is Some a then put t i a else t) empty_table indices.

Lemma every_tabulate f indices : every (fun i a => f i = Some a) (tabulate f indices).
Proof.
elim: indices => [|i indices IH] /=; first exact: every_empty.
by case fi: (f i) => [a|] //; apply: every_put.
Qed.

Fixpoint positions_from i (s : seq A) : seq N :=
  if s is _ :: s then i :: positions_from (N.succ i) s else [::].

Definition positions := positions_from N0.

End Table.
Arguments empty_table {A}.

(** Membership in a list, by a table that is built once for all later questions. *)
Definition member (s : seq N) : N -> bool :=
  let t := foldr (fun i t => put t i tt) empty_table s in fun i => isSome (get t i).

Lemma memberE s i : member s i = (i \in s).
Proof.
rewrite /member; elim: s => [|j s IH] /=; first by rewrite get_empty.
by rewrite get_put inE; case: ifP.
Qed.

(** [let? x := a in b] is [b], unless [a] has failed. *)
Notation "'let?' x := a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200).

(** [vm_compute] evaluates both operands of [&&] and [||], but not of these. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Section Lazy.
Variables (A B : Type).

Fixpoint all_lazy (p : A -> bool) (s : seq A) : bool :=
  if s is a :: s then p a &&& all_lazy p s else true.

Fixpoint has_lazy (p : A -> bool) (s : seq A) : bool :=
  if s is a :: s then p a ||| has_lazy p s else false.

Lemma all_lazyE p s : all_lazy p s = all p s.
Proof. by elim: s => //= a s ->. Qed.

Lemma has_lazyE p s : has_lazy p s = has p s.
Proof. by elim: s => //= a s ->. Qed.

(** The first result that [f] gives. *)
Fixpoint first_some (f : A -> option B) (s : seq A) : option B :=
  if s is a :: s then if f a is Some b then Some b else first_some f s else None.

(** All results of [f], unless one fails. *)
Fixpoint all_some (f : A -> option B) (s : seq A) : option (seq B) :=
  if s is a :: s then let? b := f a in let? bs := all_some f s in Some (b :: bs)
  else Some [::].

Lemma first_someP f s b : first_some f s = Some b -> exists2 a, List.In a s & f a = Some b.
Proof.
elim: s => //= a s IH; case fa: (f a) => [b'|]; first by case=> <-; exists a; [left|].
by case/IH=> a' ? ?; exists a'; [right|].
Qed.

Lemma all_someP f s bs :
  all_some f s = Some bs -> List.Forall2 (fun a b => f a = Some b) s bs.
Proof.
elim: s bs => [_ [<-] //|a s IH bs] /=.
by case fa: (f a) => [b|] //; case: all_some IH => // bs' IH [<-]; constructor; auto.
Qed.

Lemma all_In (p : A -> bool) s a : all p s -> List.In a s -> p a.
Proof. by elim: s => //= a' s IH /andP[pa' /IH ps] [<-|]. Qed.

Lemma has_In (p : A -> bool) s : has p s -> exists2 a, List.In a s & p a.
Proof.
elim: s => //= a s IH /orP[pa|/IH[a' ? ?]]; first by exists a; [left|].
by exists a'; [right|].
Qed.

End Lazy.
