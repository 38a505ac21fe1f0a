(** What an answer claims, as a Coq user writes it.

    Like [Written.meaning], the theorems here compute to statements that mention nothing of ours. *)

From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect.
From BKR Require Import Statement Translation Guards.
Set Implicit Arguments.
Unset Strict Implicit.

(** ** Written answers *)

Inductive written_number :=
| Fraction (q : rational)
| RootOf (m : W.term) (lower upper : rational).

(** A set of values of x, by comparisons of x with the points of a chart. *)
Inductive region :=
| Everywhere
| Nowhere
| PointOnRight (r : relation) (point : nat)
| PointOnLeft (r : relation) (point : nat)
| Both (a b : region)
| Either (a b : region).

(** [hidden] lists the variables that roots make, and [named] the irrational points that the regions mention. *)
Inductive written_answer :=
| IsDecided (b : bool)
| HasWitness (b : bool) (values : seq (variable * written_number)) (hidden : seq variable)
| HasCore (kept : seq W.formula)
| HasSolutions (x : variable) (points : seq written_number) (named : seq nat) (solutions : region)
    (undefined_at : option region) (cells : seq bool) (undefined_cells : option (seq bool))
    (multiplicities : option (seq nat))
| HasEquivalent (free : seq variable) (psi : W.formula) (omega : option W.formula)
    (points : option (seq (seq written_number))).

Record written_claim := WrittenClaim {
  booleans : seq variable;
  question : W.formula;
  answered : written_answer }.

Definition sorts (c : written_claim) (v : variable) : W.sort :=
  if has (N.eqb v) (booleans c) then W.IsBoolean else W.IsReal.

(** ** Their theorems *)

Definition written_rational (q : rational) : W.term :=
  if q.2 is xH then W.Integer q.1 else W.Divide (W.Integer q.1) (W.Integer (Zpos q.2)).

Definition written_pin (x : variable) (n : written_number) : W.formula :=
  match n with
  | Fraction q => W.Compare Equal (W.Real x) (written_rational q)
  | RootOf m lower upper =>
      W.all_of [:: W.Compare Equal m (W.Integer Z0);
                 W.Compare Less (written_rational lower) (W.Real x);
                 W.Compare Less (W.Real x) (written_rational upper)]
  end.

Fixpoint written_body (f : W.formula) : W.formula :=
  match f with W.Not g => written_body g | W.Exists _ _ g => g | W.Forall _ _ g => W.Not g | _ => f end.

Definition written_block (f : W.formula) : seq variable := if f is W.Exists _ block _ then block else [::].

Definition unless (omega : option W.formula) (f : W.formula) : W.formula :=
  if omega is Some omega then W.Implies (W.Not omega) f else f.

Fixpoint inside (a : region) (point : nat -> R) (x : R) : Prop :=
  match a with
  | Everywhere => True
  | Nowhere => False
  | PointOnRight r i => W.related r x (point i)
  | PointOnLeft r i => W.related r (point i) x
  | Both a b => inside a point x /\ inside b point x
  | Either a b => inside a point x \/ inside b point x
  end.

Section Theorems.

Variable sort_of : variable -> W.sort.
Local Notation meaning := (W.meaning sort_of).
Local Notation core := (core sort_of).

Definition witness_pins (x : variable) (n : written_number) : seq W.formula :=
  match sort_of x, n with
  | W.IsReal, _ => [:: written_pin x n]
  | W.IsBoolean, Fraction (Zpos _, _) => [:: W.Boolean x]
  | W.IsBoolean, Fraction _ => [:: W.Not (W.Boolean x)]
  | _, _ => [::]
  end.

Definition is_point (xs : seq variable) (ns : seq written_number) : W.formula :=
  W.all_of [seq written_pin xn.1 xn.2 | xn <- zip xs ns].

Definition at_value (x : variable) (r : R) := W.set_real W.nothing_set x r.

Definition number_at (points : seq written_number) (i : nat) := nth (Fraction (Z0, xH)) points i.

(** A rational point stands as itself, and any other by its name. *)
Definition shown_point (points : seq written_number) (name : nat -> R) (i : nat) : R :=
  if number_at points i is Fraction q then W.value sort_of (written_rational q) W.nothing_set else name i.

Definition with_named_points x points (named : seq nat) (P : (nat -> R) -> Prop) : Prop :=
  exists name : nat -> R,
  foldr (fun i rest => meaning (written_pin x (number_at points i)) (at_value x (name i)) /\ rest)
    (P (shown_point points name)) named.

Definition answer_theorem (q : W.formula) (a : written_answer) : Prop :=
  match a with
  | IsDecided b | HasWitness b _ _ => if b then meaning q W.nothing_set else ~ meaning q W.nothing_set
  | HasCore _ => ~ meaning q W.nothing_set
  | HasSolutions x points named solutions undefined_at _ _ _ =>
      with_named_points x points named (fun point => forall r : R,
        let same := meaning q (at_value x r) <-> inside solutions point r in
        if undefined_at is Some others then ~ inside others point r -> same else same)
  | HasEquivalent free psi omega _ => meaning (W.Forall N0 free (unless omega (W.Iff q psi))) W.nothing_set
  end.

(** Where the question is undefined somewhere: it is defined and true just in the set, or where the equivalent holds. *)
Definition guarded_theorem (q : W.formula) (a : written_answer) : Prop :=
  match a with
  | HasSolutions x points named solutions (Some _) _ _ _ =>
      with_named_points x points named (fun point => forall r : R,
        meaning (guarded true q) (at_value x r) <-> inside solutions point r)
  | HasEquivalent free psi (Some _) _ => meaning (W.Forall N0 free (W.Iff (guarded true q) psi)) W.nothing_set
  | _ => True
  end.

(** The witness, the core or the points. The premise for a witness says that its block has all the variables that
    occur, and holds by conversion. *)
Definition detail_theorem (q : W.formula) (a : written_answer) : Prop :=
  match a with
  | HasWitness _ values hidden =>
      let pins := [seq if has (N.eqb xn.1) hidden then [::] else witness_pins xn.1 xn.2 | xn <- values] in
      let found := meaning (W.all_of (rcons (flatten pins) (written_body q))) in
      let block := [seq x <- map fst values | ~~ has (N.eqb x) hidden] in
      (forall real truth, let w := W.valuation_of real truth in
         found w -> found (W.copied sort_of block w W.nothing_set)) ->
      W.for_some sort_of block found W.nothing_set
  | HasCore kept => ~ meaning (W.Exists N0 (written_block q) (W.all_of kept)) W.nothing_set
  | HasEquivalent free _ omega (Some points) =>
      meaning (W.Forall N0 free (unless omega (W.Iff q (W.any_of (map (is_point free) points))))) W.nothing_set
  | _ => True
  end.

(** ** The answer in the core language, and what else must be checked *)

Definition core_number (n : written_number) : number :=
  match n with Fraction q => Exactly q | RootOf m lower upper => Between (core_term sort_of m) lower upper end.

Definition core_answer (a : written_answer) : answer :=
  match a with
  | IsDecided b => Decided b
  | HasWitness b values _ => Witness b [seq (xn.1, core_number xn.2) | xn <- values]
  | HasCore kept => Core (map core kept)
  | HasSolutions x points _ _ _ cells undefined_cells multiplicities =>
      Solutions x (map core_number points) cells undefined_cells multiplicities
  | HasEquivalent free psi omega points =>
      Equivalent (core psi) (omap core omega) (omap (fun listed => (free, map (map core_number) listed)) points)
  end.

Definition compare_positions (r : relation) (a b : nat) : bool :=
  match r with
  | Less => a < b | AtMost => a <= b | Equal => a == b | Unequal => a != b | AtLeast => b <= a | Greater => b < a
  end%N.

(** Point i is the cell 2i + 1. *)
Fixpoint covers (a : region) (c : nat) : bool :=
  match a with
  | Everywhere => true
  | Nowhere => false
  | PointOnRight r i => compare_positions r c i.*2.+1
  | PointOnLeft r i => compare_positions r i.*2.+1 c
  | Both a b => covers a c && covers b c
  | Either a b => covers a c || covers b c
  end.

Fixpoint names_points (count : nat) (a : region) : bool :=
  match a with
  | Everywhere | Nowhere => true
  | PointOnRight _ i | PointOnLeft _ i => (i < count)%N
  | Both a b | Either a b => names_points count a && names_points count b
  end.

Definition describes (count : nat) (a : region) (cells : seq bool) : bool :=
  names_points count a && all (fun c => covers a c == nth false cells c) (iota 0 count.*2.+1).

Definition is_real (x : variable) : bool := if sort_of x is W.IsReal then true else false.

Definition well_written (a : written_answer) : bool :=
  match a with
  | HasSolutions x points named solutions undefined_at cells undefined_cells _ =>
      [&& is_real x, all (fun i => i < size points)%N named, describes (size points) solutions cells
        & match undefined_at, undefined_cells with
          | Some others, Some other_cells => describes (size points) others other_cells
          | None, None => true
          | _, _ => false
          end]
  | HasEquivalent free _ _ (Some _) => all is_real free
  | _ => true
  end.

End Theorems.

Strategy expand [answer_theorem guarded_theorem detail_theorem with_named_points inside shown_point at_value].
