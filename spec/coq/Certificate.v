(** * The records of a certificate (spec/certificate.md)

    What the checker recomputes is left out: the values of queries, matrices,
    candidate signs and Kronecker products.  What is claimed is in
    [Statement.answer].  Nothing here is trusted. *)

From Coq Require Import BinNums.
From mathcomp Require Import ssreflect seq.
From BKR Require Import Statement Signs Integers Polynomial.

(** A position in a list: of polynomials, unless a comment says otherwise. *)
Definition index := N.

(** A numerator, and a denominator that is checked to be positive. *)
Definition ratio := (integer * integer)%type.

(** A product of powers of polynomials. *)
Definition powers := seq (index * nat).

Record factorisation := Factorisation { factorised : index; factors : powers }.

(** ** Root systems and charts *)

Record division := Division {
  division_a : polynomial;
  division_quotient : polynomial;
  division_b : polynomial }.

Record query := Query {
  query_factors : seq index;
  query_sequence : option (seq division) }.

Inductive step :=
| Base (q : index) (coprime_form : bool)
| Combine (children : seq index)  (* of steps *)
| Reduce (child : index)          (* of a step *)
    (counts : seq N)
    (kept : seq index)            (* of the child's subsets *)
    (inverse : seq (seq integer)) (denominator : integer).

Record system := System {
  system_p : index;
  system_queries : seq query;
  system_steps : seq step }.

Record chart := Chart {
  chart_variable : variable;
  chart_systems : seq system;
  chart_points : seq (ratio * ratio);
  chart_columns : seq index;
  chart_rows : seq (seq sign) }.

(** ** Lemmas *)

Record sum := Sum { sum_polynomial : index; sum_terms : seq (integer * powers) }.

Record branch := Branch {
  branch_lemma : index;      (* of a lemma *)
  branch_assumption : index  (* of its assumptions *) }.

(** Where the cases of a lemma come from. *)
Inductive method :=
| Line (x : variable) (members : seq index) (bound : option integer) (systems : seq system)
| Deduction (sums : seq sum) (branches : seq branch)
| Values (values : seq (variable * ratio)) (members : seq index).

Record lemma := Lemma {
  lemma_quantifier : option N;  (* None is the answer's claim *)
  lemma_holds : bool;
  lemma_assumptions : seq (index * relation);
  lemma_uses : seq index;       (* of lemmas *)
  lemma_method : method }.

(** ** The proof of one answer *)

Record certificate := Certificate {
  quantifier_count : N;            (* the Q of spec/statement.md *)
  free_variables : seq variable;   (* the block of an equivalent's claim *)
  polynomials : seq polynomial;
  factorisations : seq factorisation;
  lemmas : seq lemma;
  uses : seq index;                (* of lemmas *)
  charts : seq chart }.
