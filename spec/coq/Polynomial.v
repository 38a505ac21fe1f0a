(** * Polynomials in several variables over the integers

    [Horner x a b] is a * x + b.  The operations keep polynomials canonical:
    a is not zero and has no variable above x, and b has only variables below x.
    That makes equal polynomials identical, so that good certificates pass.
    No lemma depends on it, so a certificate may hold any tree. *)

From Coq Require Import BinNat.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring.
From BKR Require Import Statement Table Signs Integers.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Inductive polynomial :=
| Const (c : integer)
| Horner (x : variable) (a b : polynomial).

Definition pzero := Const BigZ.zero.
Definition pone := Const BigZ.one.
Definition pvar (x : variable) := Horner x pone pzero.

Definition as_constant (p : polynomial) : option integer :=
  if p is Const c then Some c else None.

Definition is_zero (p : polynomial) : bool :=
  if p is Const c then integer_is_zero c else false.

Definition phorner (x : variable) (a b : polynomial) : polynomial :=
  if is_zero a then b else Horner x a b.

Fixpoint padd (p : polynomial) : polynomial -> polynomial :=
  fix add_p (q : polynomial) : polynomial :=
    match p, q with
    | Const m, Const n => Const (BigZ.add m n)
    | Const _, Horner y c d => Horner y c (add_p d)
    | Horner x a b, Const _ => Horner x a (padd b q)
    | Horner x a b, Horner y c d =>
        match N.compare x y with
        | Gt => Horner x a (padd b q)
        | Lt => Horner y c (add_p d)
        | Eq => phorner x (padd a c) (padd b d)
        end
    end.

Fixpoint map_coefficients (f : integer -> integer) (p : polynomial) : polynomial :=
  match p with
  | Const c => Const (f c)
  | Horner x a b => Horner x (map_coefficients f a) (map_coefficients f b)
  end.

Definition popp := map_coefficients BigZ.opp.
Definition psub (p q : polynomial) := padd p (popp q).

Definition pscale (c : integer) (p : polynomial) : polynomial :=
  if integer_is_zero c then pzero else
  if BigZ.eqb c BigZ.one then p else map_coefficients (BigZ.mul c) p.

Fixpoint pmul (p : polynomial) : polynomial -> polynomial :=
  fix mul_p (q : polynomial) : polynomial :=
    match p, q with
    | Const m, _ => pscale m q
    | _, Const n => pscale n p
    | Horner x a b, Horner y c d =>
        match N.compare x y with
        | Gt => Horner x (pmul a q) (pmul b q)
        | Lt => Horner y (mul_p c) (mul_p d)
        | Eq => padd (Horner x (pmul a q) pzero) (pmul b q)
        end
    end.

Definition ppower (p : polynomial) (k : nat) : polynomial := iter k (pmul p) pone.

Definition pproduct (ps : seq polynomial) : polynomial := foldr pmul pone ps.

(** A sum of terms, as a certificate lists them.  In a term the variables rise. *)
Definition of_terms (terms : seq (integer * seq (variable * N))) : polynomial :=
  let times p xk := N.iter xk.2 (fun q => phorner xk.1 q pzero) p in
  foldl (fun sum term => padd (foldl times (Const term.1) term.2) sum) pzero terms.

Fixpoint pequal (p q : polynomial) : bool :=
  match p, q with
  | Const m, Const n => BigZ.eqb m n
  | Horner x a b, Horner y c d => N.eqb x y &&& pequal a c &&& pequal b d
  | _, _ => false
  end.

Fixpoint lead (p : polynomial) : integer :=
  match p with Const c => c | Horner _ a _ => lead a end.

(** If p is a non-zero multiple of q, the sign of the factor. *)
Definition alike (p q : polynomial) : option sign :=
  if pequal p q then Some Plus else
  if integer_is_zero (lead p) || integer_is_zero (lead q) then None else
  if pequal (pscale (lead q) p) (pscale (lead p) q)
  then Some (sign_mul (integer_sign (lead p)) (integer_sign (lead q))) else None.

(** Some variable of p has the property. *)
Fixpoint mentions_any (P : variable -> bool) (p : polynomial) : bool :=
  if p is Horner x a b then P x ||| mentions_any P a ||| mentions_any P b else false.

Definition mentions (x : variable) := mentions_any (N.eqb x).
Definition mentions_only (x : variable) p := ~~ mentions_any (fun y => ~~ N.eqb x y) p.

(** ** The value at a point *)

Definition update (R : Type) (e : point R) (x : variable) (r : R) : point R :=
  fun y => if y == x then r else e y.

Lemma N_eqbE (x y : N) : N.eqb x y = (x == y).
Proof. by []. Qed.

Section Value.
Variable R : rcfType.
Implicit Types (e : point R) (p q : polynomial).

Fixpoint eval e p : R :=
  match p with
  | Const c => embed R c
  | Horner x a b => eval e a * e x + eval e b
  end.

Lemma eval_zero e : eval e pzero = 0.
Proof. by rewrite /= embed0. Qed.

Lemma eval_one e : eval e pone = 1.
Proof. by rewrite /= embed1. Qed.

Lemma eval_var e x : eval e (pvar x) = e x.
Proof. by rewrite /= embed0 embed1 mul1r addr0. Qed.

Lemma eval_is_zero e p : is_zero p -> eval e p = 0.
Proof. by case: p => //= c; rewrite (embed_is_zero R) => /eqP. Qed.

Lemma eval_constant e p c : as_constant p = Some c -> eval e p = embed R c.
Proof. by case: p => // _ [->]. Qed.

Lemma eval_horner e x a b : eval e (phorner x a b) = eval e a * e x + eval e b.
Proof. by rewrite /phorner; case: ifP => // /eval_is_zero->; rewrite mul0r add0r. Qed.

Lemma eval_add e p q : eval e (padd p q) = eval e p + eval e q.
Proof.
elim: p q => [m|x a IHa b IHb]; elim=> [n|y c _ d IHd].
- by rewrite /= embed_add.
- by rewrite [LHS]/= [X in _ + X]IHd addrCA.
- by rewrite [LHS]/= IHb addrA.
rewrite [padd _ _]/=; case: N.compare_spec => [<-|_|_].
- by rewrite eval_horner IHa IHb /= mulrDl addrACA.
- by rewrite [LHS]/= [X in _ + X]IHd addrCA.
- by rewrite [LHS]/= IHb addrA.
Qed.

Lemma eval_map e f r p : (forall c, embed R (f c) = r * embed R c) ->
  eval e (map_coefficients f p) = r * eval e p.
Proof. by move=> scales; elim: p => //= x a -> b ->; rewrite mulrDr mulrA. Qed.

Lemma eval_opp e p : eval e (popp p) = - eval e p.
Proof. by rewrite (@eval_map e _ (-1)) => [|c]; rewrite ?embed_opp mulN1r. Qed.

Lemma eval_sub e p q : eval e (psub p q) = eval e p - eval e q.
Proof. by rewrite eval_add eval_opp. Qed.

Lemma eval_scale e c p : eval e (pscale c p) = embed R c * eval e p.
Proof.
rewrite /pscale (embed_is_zero R) (embed_eqb R) embed1.
case: eqP => [->|_]; first by rewrite eval_zero mul0r.
by case: eqP => [->|_]; [rewrite mul1r | apply/eval_map/embed_mul].
Qed.

Lemma eval_mul e p q : eval e (pmul p q) = eval e p * eval e q.
Proof.
elim: p q => [m|x a IHa b IHb]; first by case=> *; apply: eval_scale.
elim=> [n|y c IHc d IHd]; first by rewrite mulrC; apply: eval_scale.
set p := Horner x a b; set q := Horner y c d.
have -> : pmul p q = match N.compare x y with
  | Gt => Horner x (pmul a q) (pmul b q)
  | Lt => Horner y (pmul p c) (pmul p d)
  | Eq => padd (Horner x (pmul a q) pzero) (pmul b q) end by [].
have evalE z u v : eval e (Horner z u v) = eval e u * e z + eval e v by [].
case: N.compare; rewrite ?eval_add [in LHS]evalE ?IHa ?IHb ?IHc ?IHd ?eval_zero /=; ring.
Qed.

Lemma eval_power e p k : eval e (ppower p k) = eval e p ^+ k.
Proof. by elim: k => [|k IH]; rewrite ?eval_one // exprS -IH -eval_mul. Qed.

Lemma eval_product e ps : eval e (pproduct ps) = \prod_(p <- ps) eval e p.
Proof.
elim: ps => [|p ps IH]; first by rewrite big_nil eval_one.
by rewrite big_cons -IH -eval_mul.
Qed.

Lemma eval_equal e p q : pequal p q -> eval e p = eval e q.
Proof.
elim: p q => [m|x a IHa b IHb] [n|y c d] //=; first by rewrite (embed_eqb R) => /eqP.
by case/andP=> /andP[/N.eqb_eq-> /IHa->] /IHb->.
Qed.

Lemma alike_multiple p q s : alike p q = Some s ->
  exists c : R, [/\ c != 0, sign_of c = s & forall e, eval e p = c * eval e q].
Proof.
rewrite /alike; case: ifP => [same [<-]|_].
  exists 1; split=> [||e]; rewrite ?oner_eq0 ?sign_of1 // mul1r; exact: eval_equal.
rewrite !(embed_is_zero R); case: ifPn => // /norP[p0 q0]; case: ifP => // same [<-].
exists (embed R (lead p) / embed R (lead q)); split=> [||e].
- by rewrite mulf_neq0 ?invr_eq0.
- by rewrite sign_ofM -!(embed_sign R) /sign_of invr_eq0 invr_lt0.
- by rewrite mulrAC -eval_scale -(eval_equal e same) eval_scale mulrC mulKf.
Qed.

Lemma alike_sign e p q s :
  alike p q = Some s -> sign_of (eval e p) = sign_mul s (sign_of (eval e q)).
Proof. by case/alike_multiple=> c [_ <- ->]; rewrite sign_ofM. Qed.

Lemma alike_sign_sym e p q s :
  alike p q = Some s -> sign_of (eval e q) = sign_mul s (sign_of (eval e p)).
Proof.
case/alike_multiple=> c [+ <- ->]; rewrite sign_ofM -sign_of_eq0.
by case: (sign_of c); case: (sign_of (eval e q)).
Qed.

(** The value depends only on the variables that are mentioned. *)
Lemma eval_unmentioned (P : variable -> bool) e e' p :
  ~~ mentions_any P p -> (forall x, ~~ P x -> e' x = e x) -> eval e' p = eval e p.
Proof.
move=> + same; elim: p => //= x a IHa b IHb.
by case/norP=> /norP[/same-> /IHa->] /IHb->.
Qed.

Lemma eval_ext e e' p : e' =1 e -> eval e' p = eval e p.
Proof. by move=> same; elim: p => //= x a -> b ->; rewrite same. Qed.

Lemma eval_update e x r p : ~~ mentions x p -> eval (update e x r) p = eval e p.
Proof.
by move/eval_unmentioned; apply=> y; rewrite /update N_eqbE eq_sym => /negPf->.
Qed.

Lemma eval_only e e' x p : mentions_only x p -> e' x = e x -> eval e' p = eval e p.
Proof. by move/eval_unmentioned=> + same; apply=> y; rewrite negbK => /N.eqb_eq<-. Qed.

End Value.

Arguments pmul : simpl never.
Arguments padd : simpl never.
