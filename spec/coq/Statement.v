(** * What the soundness theorem says

    The core language of spec/statement.md, its meaning over a real closed
    field, and what each kind of answer claims.  The theorem, in Soundness.v, is

      check question answer certificate = true -> claim M question answer

    for every real closed field and every interpretation M.  So nothing but
    this file needs to be read and believed.

    The notation is that of Mathematical Components:

      seq A, [:: a; b]     lists of A              size s, uniq s   length; no repeats
      p.1, p.2             parts of a pair         nth d s i        entry i from 0, or d
      Some a, None         a value, or none        x \in s          x is an entry of s
      a ^+ k, `|a|         power, absolute value   n%:~R            the integer n in R
      p.[r]                polynomial p at r       \mu_r p          order of p at r
      [/\ P, Q & S]        P and Q and S           sorted <%R s     s rises strictly
      exists2 x, P & Q     some x has P and Q      count P s        how many entries have P
      Forall2 P s t        s and t have one length, and P holds place by place

    A Boolean, such as a == b, also stands for the statement that it is true. *)

From Coq Require Import BinNums.
From Coq Require List.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint poly.
From mathcomp Require Import polyorder ssrZ.

Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** ** The language *)

Definition variable := N.

Inductive relation := Less | AtMost | Equal | Unequal | AtLeast | Greater.

(** The labels have no meaning.  They let a certificate speak of a quantifier
    by its number, and of a root as a variable in a quantifier's block.
    [Abs], [Min] and [Max] are short for [Ite], but do not copy their operands. *)
Inductive term :=
| Number (n : Z)
| Var (x : variable)
| Add (s t : term)
| Mul (s t : term)
| Div (s t : term)
| Power (t : term) (k : nat)
| Abs (t : term)
| Min (s t : term)
| Max (s t : term)
| Ite (condition : formula) (s t : term)
| Root (variable_label : variable) (quantifier_label : N) (k : nat) (t : term)
with formula :=
| Truth (b : bool)
| Compare (r : relation) (s t : term)
| Not (f : formula)
| And (f g : formula)
| Or (f g : formula)
| Iff (f g : formula)
| Exists (label : N) (block : seq variable) (f : formula).

Definition All (fs : seq formula) := foldr And (Truth true) fs.
Definition Any (fs : seq formula) := foldr Or (Truth false) fs.

(** ** Undefined terms, by Kleene's three-valued logic

    A quotient by zero and an even root of a negative number are undefined.  The
    formulas [defined t], [surely f] and [possibly f] say that t is defined, that
    f is true, and that f is not false. *)

Fixpoint defined (t : term) : formula :=
  match t with
  | Number _ | Var _ | Power _ 0 => Truth true
  | Add s t | Mul s t | Min s t | Max s t => And (defined s) (defined t)
  | Div s t => And (And (defined s) (defined t)) (Compare Unequal t (Number Z0))
  | Power t _ | Abs t => defined t
  | Ite c s t =>
      Or (And (surely c) (defined s)) (And (Not (possibly c)) (defined t))
  | Root _ _ k t =>
      if odd k then defined t else And (defined t) (Compare AtLeast t (Number Z0))
  end
with surely (f : formula) : formula :=
  match f with
  | Truth b => Truth b
  | Compare r s t => And (And (defined s) (defined t)) (Compare r s t)
  | Not f => Not (possibly f)
  | And f g => And (surely f) (surely g)
  | Or f g => Or (surely f) (surely g)
  | Iff f g =>
      Or (And (surely f) (surely g)) (And (Not (possibly f)) (Not (possibly g)))
  | Exists label block f => Exists label block (surely f)
  end
with possibly (f : formula) : formula :=
  match f with
  | Truth b => Truth b
  | Compare r s t => Or (Not (And (defined s) (defined t))) (Compare r s t)
  | Not f => Not (surely f)
  | And f g => And (possibly f) (possibly g)
  | Or f g => Or (possibly f) (possibly g)
  | Iff f g =>
      Or (And (possibly f) (possibly g)) (And (Not (surely f)) (Not (surely g)))
  | Exists label block f => Exists label block (possibly f)
  end.

Definition undefined (f : formula) := And (possibly f) (Not (surely f)).

(** ** Answers *)

Definition rational := (Z * positive)%type.

(** A rational, or the root of [m] that lies between two rationals. *)
Inductive number :=
| Exactly (q : rational)
| Between (m : term) (lower upper : rational).

Definition Rational (q : rational) := Div (Number q.1) (Number (Zpos q.2)).

(** The formula which says that [x] is the number [n]. *)
Definition pin (x : variable) (n : number) : formula :=
  match n with
  | Exactly q => Compare Equal (Var x) (Rational q)
  | Between m lower upper =>
      All [:: Compare Equal m (Number Z0);
              Compare Less (Rational lower) (Var x);
              Compare Less (Var x) (Rational upper)]
  end.

(** [sat] is [Decided true].  A range is the solution set of its question. *)
Inductive answer :=
| Decided (b : bool)
| Witness (b : bool) (values : seq (variable * number))
| Core (kept : seq formula)
| Solutions (x : variable) (points : seq number) (cells : seq bool)
    (undefined_cells : option (seq bool)) (multiplicities : option (seq nat))
| Equivalent (psi : formula) (omega : option formula)
    (points : option (seq variable * seq (seq number))).

(** What stands under the outermost quantifier, after any number of [Not]. *)
Fixpoint body (f : formula) : formula :=
  match f with Not g => body g | Exists _ _ g => g | _ => f end.

Fixpoint conjuncts (f : formula) : seq formula :=
  f :: if f is And g h then conjuncts g ++ conjuncts h else [::].

(** ** Meaning *)

(** What the language leaves open: the value of s / 0, and of an even root of a
    negative number.  Truth is classical: the condition of an [Ite] may quantify
    over the arbitrary [by_zero], so only [decide] can say which branch is meant. *)
Record interpretation (R : rcfType) := Interpretation {
  by_zero : R -> R;
  kth_root : nat -> R -> R;
  odd_root : forall k t, odd k -> kth_root k t ^+ k = t;
  even_root : forall k t, (0 < k)%N -> ~~ odd k -> 0 <= t ->
    0 <= kth_root k t /\ kth_root k t ^+ k = t;
  decide : forall P : Prop, {P} + {~ P} }.

Definition point (R : Type) := variable -> R.

Definition compare (R : rcfType) (r : relation) (a b : R) : bool :=
  match r with
  | Less => a < b | AtMost => a <= b | Equal => a == b
  | Unequal => a != b | AtLeast => a >= b | Greater => a > b
  end.

Fixpoint value R (M : interpretation R) (e : point R) (t : term) : R :=
  match t with
  | Number n => (int_of_Z n)%:~R
  | Var x => e x
  | Add s t => value M e s + value M e t
  | Mul s t => value M e s * value M e t
  | Div s t =>
      if value M e t == 0 then by_zero M (value M e s)
      else value M e s / value M e t
  | Power t k => value M e t ^+ k
  | Abs t => `|value M e t|
  | Min s t => Num.min (value M e s) (value M e t)
  | Max s t => Num.max (value M e s) (value M e t)
  | Ite c s t => if decide M (holds M e c) then value M e s else value M e t
  | Root _ _ k t => kth_root M k (value M e t)
  end
with holds R (M : interpretation R) (e : point R) (f : formula) : Prop :=
  match f with
  | Truth b => b
  | Compare r s t => compare r (value M e s) (value M e t)
  | Not f => ~ holds M e f
  | And f g => holds M e f /\ holds M e g
  | Or f g => holds M e f \/ holds M e g
  | Iff f g => holds M e f <-> holds M e g
  | Exists _ block f =>
      exists2 e' : point R, (forall x, x \notin block -> e' x = e x) & holds M e' f
  end.

(** ** What an answer claims *)

Section Claims.
Variables (R : rcfType) (M : interpretation R).

(** [r] is the one value of [x] that satisfies the pin of [n]. *)
Definition denotes (x : variable) (n : number) (r : R) : Prop :=
  forall e, holds M e (pin x n) <-> e x = r.

(** Rising [roots] cut the line into cells: interval, point, interval, ...
    This is the position, from 0, of the cell in which [r] lies. *)
Definition cell (roots : seq R) (r : R) : nat :=
  (count (fun root => (root < r)%R) roots + count (fun root => (root <= r)%R) roots)%N.

(** [f] holds just where [x] lies in one of the marked cells. *)
Definition is_solution_set (f : formula) x (roots : seq R) (cells : seq bool) :=
  size cells = (2 * size roots + 1)%N /\
  forall e, holds M e f <-> nth false cells (cell roots (e x)).

(** [f] equates two terms that differ by a polynomial with these orders. *)
Definition has_multiplicities (f : formula) x (roots : seq R) (orders : seq nat) :=
  exists s t (p : {poly R}),
    [/\ f = Compare Equal s t, p != 0,
        forall e, value M e s - value M e t = p.[e x]
      & orders = [seq \mu_r p | r <- roots]].

(** [f] holds at just the listed values of the variables [xs]. *)
Definition has_points (f : formula) (xs : seq variable) (points : seq (seq number)) :=
  exists tuples : seq (seq R),
    [/\ List.Forall2 (fun ns rs => size ns = size xs /\
          List.Forall2 (fun xn => denotes xn.1 xn.2) (zip xs ns) rs) points tuples,
        uniq xs /\ uniq tuples
      & forall e, holds M e f <-> map e xs \in tuples].

Definition claim (question : formula) (a : answer) : Prop :=
  match a with
  | Decided b => forall e, holds M e question <-> b
  | Witness b values =>
      (forall e, holds M e question <-> b) /\
      exists2 e, holds M e (body question)
               & List.Forall (fun xn => denotes xn.1 xn.2 (e xn.1)) values
  | Core kept =>
      [/\ forall e, ~ holds M e question,
          List.incl kept (conjuncts (body question))
        & forall e, ~ holds M e (All kept)]
  | Solutions x points cells undefined_cells multiplicities =>
      exists roots : seq R,
      [/\ sorted <%R roots, List.Forall2 (denotes x) points roots,
          if undefined_cells is Some others
          then is_solution_set (surely question) x roots cells /\
               is_solution_set (undefined question) x roots others
          else is_solution_set question x roots cells
        & if multiplicities is Some orders
          then has_multiplicities question x roots orders else True]
  | Equivalent psi omega points =>
      (forall e, if omega is Some omega
         then holds M e (Iff (surely question) psi) /\
              holds M e (Iff (undefined question) omega)
         else holds M e (Iff question psi)) /\
      if points is Some (xs, listed) then has_points psi xs listed else True
  end.

End Claims.
