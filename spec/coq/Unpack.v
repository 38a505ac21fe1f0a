(** The compact form in which records travel: nested lists of integers, packed into machine words.

    Nothing here needs a proof. Whatever comes out is only handed to the checker.

    A word holds seven bytes, the first one lowest. The bytes are a program for a stack of trees. A byte from 128 on
    is a digit, in base 128, of the next instruction's argument. A smaller byte has the argument's last digit, in
    base 32, and above that the instruction:

    - 0: push the argument, after the limbs so far;
    - 1: push the negative of that;
    - 2: replace so many trees by their list;
    - 3: the argument is a limb, of 54 bits, of the next number. *)

From Coq Require Import List PArray Uint63 ZArith.
From Bignums Require Import BigZ.
Import ListNotations.
Local Open Scope uint63_scope.

Inductive tree := Leaf (number : bigZ) | Node (children : list tree).

Record machine := { stack : list tree; limbs : bigN; argument : int }.

Definition with_limb (high : bigN) (limb : int) : bigN :=
  if BigN.eqb high BigN.zero then BigN.N0 limb else BigN.add (BigN.mul high (BigN.N0 (1 << 54))) (BigN.N0 limb).

Fixpoint gather (count : int) (trees children : list tree) : list tree :=
  match trees with
  | top :: rest => if count =? 0 then Node children :: trees else gather (count - 1) rest (top :: children)
  | [] => [Node children]
  end.

Definition run_byte (m : machine) (byte : int) : machine :=
  if 128 <=? byte then Build_machine (stack m) (limbs m) (argument m * 128 + byte - 128) else
  let value := argument m * 32 + byte mod 32 in
  let with_stack trees := Build_machine trees BigN.zero 0 in
  if byte <? 32 then with_stack (Leaf (BigZ.Pos (with_limb (limbs m) value)) :: stack m)
  else if byte <? 64 then with_stack (Leaf (BigZ.Neg (with_limb (limbs m) value)) :: stack m)
  else if byte <? 96 then with_stack (gather value (stack m) [])
  else Build_machine (stack m) (with_limb (limbs m) value) 0.

Definition run_word (m : machine) (word : int) : machine :=
  fold_left (fun m shift => run_byte m (word >> shift land 255)) [0; 8; 16; 24; 32; 40; 48] m.

(** The tree that the words leave on top of the stack. *)
Definition unpack (words : list int) : tree :=
  hd (Node []) (stack (fold_left run_word words (Build_machine [] BigN.zero 0))).

(** Coq reads a long array much faster than a long list. *)
Definition words_of (packed : array int) : list int :=
  let step '(position, words) := (position - 1, packed.[position - 1] :: words) in
  snd (N.iter (Z.to_N (to_Z (length packed))) step (length packed, [])).
