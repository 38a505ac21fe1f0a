(** * Cases and possible signs (spec/certificate.md, "What is known of signs")

    Alike polynomials share a *shape*, the index of one of them.  A case is a
    table from shapes to sets of signs.  To find a polynomial's shape and factors
    takes arithmetic, so that is done once, and gives a [handle].  Asking a case
    about a handle then takes only look-ups. *)

From Coq Require Import BinNat BinInt Uint63.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Table Signs Integers Polynomial Certificate.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** ** Cases *)

Definition fact := (index * signs)%type.
Definition case := table signs.
Definition empty_case : case := empty_table.

Definition allowed (c : case) (shape : index) : signs :=
  if get c shape is Some ss then ss else any_sign.

Inductive handle :=
| Fixed (ss : signs)
| Scaled (s : sign) (h : handle)
| Irreducible (shape : index)
| Factorised (shape : index) (product : handle)
| PowerTimes (base : handle) (k : nat) (rest : handle).

Fixpoint signs_of (c : case) (h : handle) : signs :=
  match h with
  | Fixed ss => ss
  | Scaled s h => signs_scale s (signs_of c h)
  | Irreducible shape => allowed c shape
  | Factorised shape product => meet (allowed c shape) (signs_of c product)
  | PowerTimes base k rest => signs_mul (signs_power (signs_of c base) k) (signs_of c rest)
  end.

Definition product_handle (handle_of : index -> handle) (ps : powers) : handle :=
  foldr (fun ik => PowerTimes (handle_of ik.1) ik.2) (Fixed (only Plus)) ps.

(** ** The polynomials of an answer *)

(** A number that alike polynomials share: the value at a scattered point, over
    the lead.  It only says where to look, so nothing is proved about it. *)
Definition scatter (x : variable) : integer :=
  let mix i := ((i lxor (i >> 29)) * 0x3F58476D1CE4E5B9)%uint63 in
  BigZ.Pos (BigN.N0 (mix (mix (Uint63.of_Z (Z.of_N x) + 1)) >> 47)%uint63).

Fixpoint scattered_value (p : polynomial) : integer :=
  match p with
  | Const c => c
  | Horner x a b => BigZ.add (BigZ.mul (scattered_value a) (scatter x)) (scattered_value b)
  end.

Definition fingerprint (p : polynomial) : N :=
  let quotient := BigZ.div (BigZ.mul (scattered_value p) 1009%bigZ) (lead p) in
  Z.to_N (BigZ.to_Z (BigZ.modulo quotient 65521%bigZ)).

Record context := Context {
  listed : table polynomial;
  by_fingerprint : table (seq index);
  shapes : table (index * sign);     (* with the sign of the multiple *)
  products : table (powers * sign);  (* the factorisation of a shape, likewise *)
  handles : table handle }.

(** An index that names nothing stands for zero. *)
Definition entry (listed : table polynomial) (i : index) : polynomial :=
  if get listed i is Some p then p else pzero.

Definition polynomial_at (cx : context) := entry (listed cx).

Definition expand (listed : table polynomial) (ps : powers) : polynomial :=
  foldr (fun ik => pmul (ppower (entry listed ik.1) ik.2)) pone ps.

Definition find_shape listed (by_fingerprint : table (seq index)) (p : polynomial) :=
  if p is Const _ then None else
  let? candidates := get by_fingerprint (fingerprint p) in
  first_some (fun i => omap (pair i) (alike p (entry listed i))) candidates.

Definition shape_of (cx : context) := find_shape (listed cx) (by_fingerprint cx).

Definition handle_at (cx : context) (i : index) : handle :=
  if get (handles cx) i is Some h then h else Fixed any_sign.

Definition handle_of (cx : context) (p : polynomial) : handle :=
  if p is Const c then Fixed (only (integer_sign c)) else
  if shape_of cx p is Some (shape, s) then Scaled s (handle_at cx shape) else Fixed any_sign.

Section Building.
Variables (listed : table polynomial) (shapes : table (index * sign)).

Definition file_by_fingerprint (i : index) (files : table (seq index)) :=
  let p := entry listed i in
  if p is Const _ then files else
  let key := fingerprint p in put files key (i :: odflt [::] (get files key)).

(** Rule [factorisation].  Factors have lower degree, so handles stay small. *)
Fixpoint check_factorisations (records : seq factorisation) : option (table (powers * sign)) :=
  if records is Factorisation whole ps :: records then
    let is_proper ik := (0 < ik.2)%N && isSome (get shapes ik.1) in
    if ~~ (all is_proper ps && (2 <= sumn (map snd ps))%N) then None else
    let? (shape, _) := get shapes whole in
    let? s := alike (entry listed shape) (expand listed ps) in
    let? products := check_factorisations records in
    Some (put products shape (ps, s))
  else Some empty_table.

Fixpoint build_handle (products : table (powers * sign)) (depth : nat) (i : index) : handle :=
  if entry listed i is Const c then Fixed (only (integer_sign c)) else
  if get shapes i is Some (shape, s) then
    Scaled s match depth, get products shape with
      | depth.+1, Some (ps, s') =>
          Factorised shape (Scaled s' (product_handle (build_handle products depth) ps))
      | _, _ => Irreducible shape
      end
  else Fixed any_sign.

End Building.

Definition make_context (ps : seq polynomial) (records : seq factorisation) : option context :=
  let listed := table_of ps in
  let indices := positions ps in
  let files := foldr (file_by_fingerprint listed) empty_table indices in
  let shapes := tabulate (fun i => find_shape listed files (entry listed i)) indices in
  let? products := check_factorisations listed shapes records in
  let depth := size records in
  let handles := tabulate (fun i => Some (build_handle listed shapes products depth i)) indices in
  Some (Context listed files shapes products handles).

(** ** Facts and possible signs *)

(** A fact on a constant is dropped: a constant has its own sign. *)
Definition assume (cx : context) (f : fact) (c : case) : case :=
  if get (shapes cx) f.1 is Some (shape, s)
  then put c shape (meet (allowed c shape) (signs_scale s f.2)) else c.

Definition assume_all (cx : context) (facts : seq fact) (c : case) : case :=
  foldr (assume cx) c facts.

Definition possible (cx : context) (c : case) (p : polynomial) : signs :=
  signs_of c (handle_of cx p).

Definition possible_at (cx : context) (c : case) (i : index) : signs :=
  signs_of c (handle_at cx i).

Definition established (cx : context) (c : case) (p : polynomial) : option sign :=
  the_only (possible cx c p).

(** ** Soundness *)

Section Soundness.
Variable R : rcfType.
Implicit Types (e : point R) (c : case).

Definition fact_holds (cx : context) e (f : fact) : bool :=
  allows f.2 (sign_of (eval e (polynomial_at cx f.1))).

Definition satisfies (cx : context) e c : Prop :=
  forall shape, fact_holds cx e (shape, allowed c shape).

(** In every case that a point satisfies, [h] allows the sign of [f] there. *)
Definition describes (cx : context) (h : handle) (f : point R -> R) : Prop :=
  forall e c, satisfies cx e c -> allows (signs_of c h) (sign_of (f e)).

Record valid (cx : context) : Prop := Valid {
  shapes_alike : every (fun i shape =>
    alike (polynomial_at cx i) (polynomial_at cx shape.1) = Some shape.2) (shapes cx);
  products_alike : every (fun shape product =>
    alike (polynomial_at cx shape) (expand (listed cx) product.1) = Some product.2) (products cx);
  handles_describe : every (fun i h =>
    describes cx h (fun e => eval e (polynomial_at cx i))) (handles cx) }.

Lemma find_shape_alike listed files p shape s :
  find_shape listed files p = Some (shape, s) -> alike p (entry listed shape) = Some s.
Proof.
case: p => // x a b; rewrite /find_shape; case: (get _ _) => // candidates found.
have [i _] := first_someP found.
by case same: alike => [s'|] // [<- <-].
Qed.

Lemma describes_constant cx n :
  describes cx (Fixed (only (integer_sign n))) (fun e => eval e (Const n)).
Proof. by move=> e c _; rewrite /= allows_only embed_sign. Qed.

Lemma describes_any cx f : describes cx (Fixed any_sign) f.
Proof. by move=> e c _; apply: allows_any. Qed.

Lemma describes_alike cx h p q s : alike p q = Some s ->
  describes cx h (fun e => eval e q) -> describes cx (Scaled s h) (fun e => eval e p).
Proof. by move=> same hq e c sat; rewrite (alike_sign e same); apply/allows_scale/hq. Qed.

Lemma describes_product cx handle_of ps :
  (forall i, describes cx (handle_of i) (fun e => eval e (polynomial_at cx i))) ->
  describes cx (product_handle handle_of ps) (fun e => eval e (expand (listed cx) ps)).
Proof.
move=> factor e c sat; elim: ps => [|[i k] ps IH]; first by rewrite eval_one sign_of1.
rewrite [expand _ _]/= eval_mul eval_power.
by apply: allows_mul IH; apply: allows_power; apply: factor.
Qed.

Lemma check_factorisations_alike listed shapes records products :
  check_factorisations listed shapes records = Some products ->
  every (fun shape product =>
    alike (entry listed shape) (expand listed product.1) = Some product.2) products.
Proof.
elim: records products => [_ [<-]|[whole ps] records IH products /=]; first exact: every_empty.
case: ifP => // _; case: (get _ _) => // [[shape _]]; case same: alike => [s|] //.
by case: check_factorisations IH => // rest /(_ _ erefl) IH [<-]; apply: every_put.
Qed.

Theorem make_context_valid ps records cx : make_context ps records = Some cx -> valid cx.
Proof.
rewrite /make_context; set shapes := tabulate _ _.
case checked: check_factorisations => [products|] // [made].
have products_ok := check_factorisations_alike checked.
have shapes_ok : every (fun i shape =>
    alike (entry (table_of ps) i) (entry (table_of ps) shape.1) = Some shape.2) shapes.
  by move=> i [shape s] found; apply: find_shape_alike (every_tabulate found).
have built depth i : describes cx (build_handle (table_of ps) shapes products depth i)
                               (fun e => eval e (polynomial_at cx i)).
  have listedE : table_of ps = listed cx by rewrite -made.
  rewrite listedE in shapes_ok products_ok *.
  elim: depth i => [|depth IH] i; rewrite /= /polynomial_at;
    (case entryE: (entry _ i) => [n|x a b]; first exact: describes_constant);
    rewrite -entryE; (case found: (get shapes i) => [[shape s]|]; last exact: describes_any);
    apply: describes_alike (shapes_ok _ _ found) _ => e c sat; first exact: sat.
  case factored: (get products shape) => [[factors s']|]; last exact: sat.
  rewrite [signs_of _ _]/= allows_meet; apply/andP; split; first exact: sat.
  exact: (describes_alike (products_ok _ _ factored) (describes_product _ IH)).
move: built; rewrite -made => built; split=> // i h /= found.
by case: (every_tabulate found) => <-; apply: built.
Qed.

Variable cx : context.

Lemma satisfies_empty e : satisfies cx e empty_case.
Proof. by move=> shape; rewrite /allowed get_empty; apply: allows_any. Qed.

Lemma fact_holds_ext e e' f : e' =1 e -> fact_holds cx e' f = fact_holds cx e f.
Proof. by move=> same; rewrite /fact_holds (eval_ext _ same). Qed.

Lemma satisfies_ext e e' c : e' =1 e -> satisfies cx e c -> satisfies cx e' c.
Proof. by move=> same sat shape; rewrite (fact_holds_ext _ same). Qed.

Hypothesis cx_valid : valid cx.

Lemma satisfies_assume e f c :
  fact_holds cx e f -> satisfies cx e c -> satisfies cx e (assume cx f c).
Proof.
rewrite /assume; case found: (get _ _) => [[shape s]|] // holds sat other.
rewrite /allowed get_put; case: eqP => [->|_]; last exact: sat.
rewrite /fact_holds allows_meet; apply/andP; split; first exact: sat.
by rewrite (alike_sign_sym e (shapes_alike cx_valid found)); apply: allows_scale.
Qed.

Lemma satisfies_assume_all e facts c :
  all (fact_holds cx e) facts -> satisfies cx e c -> satisfies cx e (assume_all cx facts c).
Proof.
by move=> + sat; elim: facts => //= f facts IH /andP[holds /IH]; apply: satisfies_assume.
Qed.

Lemma describes_handle_at i : describes cx (handle_at cx i) (fun e => eval e (polynomial_at cx i)).
Proof.
rewrite /handle_at; case found: (get _ _) => [h|]; last exact: describes_any.
exact: (handles_describe cx_valid found).
Qed.

Lemma describes_handle_of p : describes cx (handle_of cx p) (fun e => eval e p).
Proof.
case: p => [n|x a b]; first exact: describes_constant.
rewrite /handle_of; case found: shape_of => [[shape s]|]; last exact: describes_any.
exact: describes_alike (find_shape_alike found) (describes_handle_at _).
Qed.

(** A polynomial's sign at a point of the case is among its possible signs. *)
Theorem possible_sound e c p :
  satisfies cx e c -> allows (possible cx c p) (sign_of (eval e p)).
Proof. exact: describes_handle_of. Qed.

Lemma possible_at_sound e c i :
  satisfies cx e c -> fact_holds cx e (i, possible_at cx c i).
Proof. exact: describes_handle_at. Qed.

Lemma established_sound e c p s :
  satisfies cx e c -> established cx c p = Some s -> sign_of (eval e p) = s.
Proof. by move=> /(possible_sound p) + /allows_the_only; auto. Qed.

End Soundness.
