(** * Comparing and searching formulas *)

From Coq Require Import BinNat BinInt.
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Table.

Set Implicit Arguments.
Unset Strict Implicit.

Scheme term_induction := Induction for term Sort Prop
with formula_induction := Induction for formula Sort Prop.
Combined Scheme syntax_induction from term_induction, formula_induction.

(** ** Equality *)

Definition same_relation (r r' : relation) : bool :=
  match r, r' with
  | Less, Less | AtMost, AtMost | Equal, Equal
  | Unequal, Unequal | AtLeast, AtLeast | Greater, Greater => true
  | _, _ => false
  end.

Fixpoint same_term (t t' : term) : bool :=
  match t, t' with
  | Number n, Number n' => Z.eqb n n'
  | Var x, Var x' => x == x'
  | Add s t, Add s' t' | Mul s t, Mul s' t' | Div s t, Div s' t'
  | Min s t, Min s' t' | Max s t, Max s' t' => same_term s s' &&& same_term t t'
  | Power t k, Power t' k' => (k == k') &&& same_term t t'
  | Abs t, Abs t' => same_term t t'
  | Ite c s t, Ite c' s' t' => same_formula c c' &&& same_term s s' &&& same_term t t'
  | Root v q k t, Root v' q' k' t' => ((v, q, k) == (v', q', k')) &&& same_term t t'
  | _, _ => false
  end
with same_formula (f f' : formula) : bool :=
  match f, f' with
  | Truth b, Truth b' => b == b'
  | Compare r s t, Compare r' s' t' => same_relation r r' &&& same_term s s' &&& same_term t t'
  | Not f, Not f' => same_formula f f'
  | And f g, And f' g' | Or f g, Or f' g' | Iff f g, Iff f' g' =>
      same_formula f f' &&& same_formula g g'
  | Exists q block f, Exists q' block' f' => ((q, block) == (q', block')) &&& same_formula f f'
  | _, _ => false
  end.

Lemma same_syntax :
  (forall t t', same_term t t' -> t = t') /\ (forall f f', same_formula f f' -> f = f').
Proof.
apply: syntax_induction;
  try by move=> s IHs t IHt other; destruct other => //= /andP[/IHs-> /IHt->].
- by move=> n [] //= n' /Z.eqb_eq->.
- by move=> x [] //= x' /eqP->.
- by move=> t IH k [] //= t' k' /andP[/eqP-> /IH->].
- by move=> t IH [] //= t' /IH->.
- by move=> c IHc s IHs t IHt [] //= c' s' t' /andP[/andP[/IHc-> /IHs->] /IHt->].
- by move=> v q k t IH [] //= v' q' k' t' /andP[/eqP[-> -> ->] /IH->].
- by move=> b [] //= b' /eqP->.
- move=> r s IHs t IHt [] //= r' s' t' /andP[/andP[+ /IHs->] /IHt->].
  by case: r; case: r'.
- by move=> f IH [] //= f' /IH->.
- by move=> q block f IH [] //= q' block' f' /andP[/eqP[-> ->] /IH->].
Qed.

Definition same_termP := same_syntax.1.
Definition same_formulaP := same_syntax.2.

(** ** The parts of a formula, inner ones first

    The checker does not rely on what these lists hold. *)

Record radical := Radical {
  radical_variable : variable; radical_label : N; radical_degree : nat; radicand : term }.

Record quantifier := Quantifier { label : N; block : seq variable; scope : formula }.

Fixpoint term_parts (t : term) (rest : seq (radical + quantifier)) :=
  match t with
  | Number _ | Var _ => rest
  | Add s t | Mul s t | Div s t | Min s t | Max s t => term_parts s (term_parts t rest)
  | Power t _ | Abs t => term_parts t rest
  | Ite c s t => parts c (term_parts s (term_parts t rest))
  | Root v q k t => term_parts t (inl (Radical v q k t) :: rest)
  end
with parts (f : formula) (rest : seq (radical + quantifier)) :=
  match f with
  | Truth _ => rest
  | Compare _ s t => term_parts s (term_parts t rest)
  | Not f => parts f rest
  | And f g | Or f g | Iff f g => parts f (parts g rest)
  | Exists q block f => parts f (inr (Quantifier q block f) :: rest)
  end.

Definition radicals (f : formula) : seq radical :=
  pmap (fun part => if part is inl r then Some r else None) (parts f [::]).

Definition quantifiers (f : formula) : seq quantifier :=
  pmap (fun part => if part is inr q then Some q else None) (parts f [::]).

(** ** Variables that do not occur do not matter *)

Section Avoids.
Variable P : variable -> bool.

Fixpoint term_avoids (t : term) : bool :=
  match t with
  | Number _ => true
  | Var x => ~~ P x
  | Add s t | Mul s t | Div s t | Min s t | Max s t => term_avoids s && term_avoids t
  | Power t _ | Abs t | Root _ _ _ t => term_avoids t
  | Ite c s t => [&& avoids c, term_avoids s & term_avoids t]
  end
with avoids (f : formula) : bool :=
  match f with
  | Truth _ => true
  | Compare _ s t => term_avoids s && term_avoids t
  | Not f | Exists _ _ f => avoids f
  | And f g | Or f g | Iff f g => avoids f && avoids g
  end.

Lemma avoids_nothing f : (forall x, ~~ P x) -> avoids f.
Proof.
move=> none; move: f; apply: (proj2 (A := forall t, term_avoids t)).
by apply: syntax_induction => //= *; do ?[apply/andP; split].
Qed.

Variables (R : rcfType) (M : interpretation R).

Lemma decide_iff (A B : Prop) (a b : R) :
  A <-> B -> (if decide M A then a else b) = (if decide M B then a else b).
Proof. by case: (decide M A); case: (decide M B) => //=; tauto. Qed.

Definition agree_outside (e' e : point R) := forall x, ~~ P x -> e' x = e x.

Lemma coincidence :
  (forall t e' e, agree_outside e' e -> term_avoids t -> value M e' t = value M e t) /\
  (forall f e' e, agree_outside e' e -> avoids f -> holds M e' f <-> holds M e f).
Proof.
apply: syntax_induction => //;
  try by move=> s IHs t IHt e' e same /andP[/(IHs _ _ same) /= -> /(IHt _ _ same)->].
- by move=> x e' e; apply.
- by move=> t IH k e' e same /(IH _ _ same) /= ->.
- by move=> t IH e' e same /(IH _ _ same) /= ->.
- move=> c IHc s IHs t IHt e' e same /and3P[/(IHc _ _ same) + /(IHs _ _ same) + /(IHt _ _ same)].
  by move=> /= /decide_iff-> -> ->.
- by move=> v q k t IH e' e same /(IH _ _ same) /= ->.
- by move=> r s IHs t IHt e' e same /andP[/(IHs _ _ same) /= -> /(IHt _ _ same)->].
- by move=> f IH e' e same /(IH _ _ same) /= ->.
move=> q block f IH.
suff half e' e : agree_outside e' e -> avoids f ->
    holds M e (Exists q block f) -> holds M e' (Exists q block f).
  by move=> e' e same free; split; apply: half => // x /same.
move=> same free [w outside true_at_w].
exists (fun x => if x \in block then w x else e' x); first by move=> x /negPf->.
by apply/(IH _ w) => // x /same->; case: ifPn => // /outside.
Qed.

End Avoids.

Section Lists.
Variables (R : rcfType) (M : interpretation R) (e : point R).

Lemma holds_All fs : holds M e (All fs) <-> forall f, List.In f fs -> holds M e f.
Proof.
elim: fs => [|f fs IH] //=; rewrite IH.
by split=> [[? ?] g [<-|]|all]; auto.
Qed.

Lemma holds_Any fs : holds M e (Any fs) <-> exists2 f, List.In f fs & holds M e f.
Proof.
elim: fs => [|f fs IH] /=; first by split=> [|[]].
rewrite IH; split=> [[|[g]]|[g [<-|]]]; eauto.
Qed.

Lemma holds_Exists q block f : holds M e f -> holds M e (Exists q block f).
Proof. by exists e. Qed.

End Lists.
