(** * The rule [leading]: the true degree of a polynomial in x *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint poly.
From BKR Require Import Statement Table Signs Polynomial Coefficients Line.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Record trimmed := Trimmed {
  trimmed_polynomial : polynomial;
  trimmed_size : nat;  (* the degree plus 1 *)
  sign_right : sign    (* of the leading coefficient *) }.

Definition sign_left (t : trimmed) : sign :=
  if odd (trimmed_size t) then sign_right t else sign_opp (sign_right t).

Section Trimming.
Variables (x : variable) (established : polynomial -> option sign).

Fixpoint trim_from (p : polynomial) (highest_first : seq polynomial) : option trimmed :=
  if highest_first is c :: lower then
    let? s := established c in
    if s is Zero then trim_from (psub p (pmul c (ppower (pvar x) (size lower)))) lower
    else Some (Trimmed p (size highest_first) s)
  else Some (Trimmed p 0 Zero).

Definition trim (p : polynomial) := trim_from p (rev (coefficients x p)).

Variables (R : rcfType) (e : point R).

(** The established signs are true at [e], whatever the value of x. *)
Definition establishes :=
  forall r p s, established p = Some s -> sign_of (eval (update e x r) p) = s.

(** [t] is [f], and has its degree and its leading sign. *)
Record trims (t : trimmed) (f : {poly R}) : Prop := Trims {
  same_polynomial : in_variable e x (trimmed_polynomial t) = f;
  same_size : size f = trimmed_size t;
  same_right : far_right f = int_of_sign (sign_right t) }.

Lemma same_left t f : trims t f -> far_left f = int_of_sign (sign_left t).
Proof.
case=> _ degree right; rewrite /far_left /sign_left -degree -signr_odd.
have [f0|/polySpred-> /=] := eqVneq f 0; last by rewrite right; case: odd; case: sign_right.
by move: right; rewrite f0 /far_right lead_coef0 sgz0 size_poly0; case: sign_right.
Qed.

Hypothesis established_sound : establishes.

Lemma established_here p s : established p = Some s -> sign_of (eval e p) = s.
Proof.
by move/(established_sound (e x)); rewrite -horner_in_variable horner_in_variable_self.
Qed.

Theorem trim_sound p t : trim p = Some t -> trims t (in_variable e x p).
Proof.
have := Poly_coefficients e x p; rewrite /trim -{1}[coefficients x p]revK.
move: (rev (coefficients x p)) => cs; elim: cs p => [|c lower IH] p /=.
  by move=> p0 [<-]; split; rewrite //= -p0 ?size_poly0 // /far_right lead_coef0 sgz0.
case Ec: (established c) => [s|] //; rewrite rev_cons map_rcons => Ep.
have [s0|] := eqVneq s Zero.
  rewrite {s}s0 in Ec *; set p' := psub _ _.
  have c0 r : eval (update e x r) c = 0.
    by apply/eqP; rewrite -sign_of_eq0 (established_sound r Ec).
  have same : in_variable e x p' = in_variable e x p.
    by apply: poly_ext => r; rewrite !horner_in_variable eval_sub eval_mul c0 mul0r subr0.
  rewrite -same; apply: IH; rewrite same -Ep; apply/polyP => i.
  have /eqP-> : eval e c == 0 by rewrite -sign_of_eq0 (established_here Ec).
  by rewrite !coef_Poly nth_rcons if_same; case: ltnP => // ?; rewrite nth_default.
move=> nonzero result; have {result}-> : t = Trimmed p (size lower).+1 s.
  by case: (s) nonzero result => // _ [].
move: nonzero; rewrite -(established_here Ec) sign_of_eq0 => nonzero.
have canonical : in_variable e x p = rcons (map (eval e) (rev lower)) (eval e c) :> seq R.
  by rewrite -Ep (@PolyK _ 0) // last_rcons.
split=> //=; first by rewrite canonical size_rcons size_map size_rev.
by rewrite /far_right lead_coefE nth_last canonical last_rcons sgz_sign_of.
Qed.

End Trimming.
