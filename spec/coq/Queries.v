(** * Tarski queries: the rules [multiplier], [remainder], [sequence-end],
    [query-value] and [split]

    Values are computed and not compared.  That the degrees fall is not tested:
    it only makes a sequence end. *)

From Coq Require Import BinNat.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint poly polydiv.
From BKR Require Import Statement Table Signs Integers Polynomial Coefficients.
From BKR Require Import Division Certificate Ratios Line Sturm Trimming.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** ** A multiset of factors, as the key of a table *)

Fixpoint prefix_code (i rest : positive) : positive :=
  match i with
  | xH => xO rest
  | xO i => xI (xO (prefix_code i rest))
  | xI i => xI (xI (prefix_code i rest))
  end.

Definition key (factors : seq index) : N :=
  Npos (foldr (fun i => prefix_code (N.succ_pos i)) xH (sort N.leb factors)).

Lemma prefix_code_inj i j u v : prefix_code i u = prefix_code j v -> i = j /\ u = v.
Proof. by elim: i j => [i IH|i IH|] [j|j|] //= [] // /IH[-> ->]. Qed.

Lemma key_perm qs qs' : key qs = key qs' -> perm_eq qs qs'.
Proof.
case=> same; rewrite -(perm_sort N.leb) perm_sym -(perm_sort N.leb).
suff -> : sort N.leb qs = sort N.leb qs' by [].
elim: (sort _ qs) (sort _ qs') same => [|i s IH] [|j t] //=; try by case: N.succ_pos.
by case/prefix_code_inj => /(congr1 BinPos.Pos.pred_N) + /IH->; rewrite !N.pos_pred_succ => ->.
Qed.

(** ** The checks *)

Record outcome := Outcome {
  query_result : int;
  last_size : nat;                 (* the final degree plus 1 *)
  later : option (seq trimmed)     (* f(1), f(2), ..., unless it was split *) }.

Definition changes_of T (sign_of_item : T -> sign) (items : seq T) : int :=
  sign_changes [seq int_of_sign (sign_of_item item) | item <- items].

Section Queries.
Variables (poly_at : index -> polynomial) (x : variable).
Variable established : polynomial -> option sign.
Variable p : trimmed.

Definition is_multiplier (a : polynomial) : bool :=
  ~~ mentions x a &&& (established a == Some Plus).

(** The remainders that are not zero, after [f] and [g]. *)
Fixpoint check_sequence (f : polynomial) (g : trimmed) (divisions : seq division) :=
  if divisions is Division a quotient b :: rest then
    if is_multiplier a && is_multiplier b then
      let? r := divide (psub (pmul quotient (trimmed_polynomial g)) (pmul a f)) b in
      let? h := trim x established r in
      if trimmed_size h is 0%N then Some [::] else
      let? hs := check_sequence (trimmed_polynomial g) h rest in Some (h :: hs)
    else None
  else if trimmed_size g is 1%N then Some [::] else None.

Definition by_sequence (factors : seq index) (divisions : seq division) :=
  let minus_p' := popp (derivative x (trimmed_polynomial p)) in
  let first := pmul minus_p' (pproduct (map poly_at factors)) in
  let? s := check_sequence first p divisions in
  let value := changes_of sign_left (p :: s) - changes_of sign_right (p :: s) in
  Some (Outcome value (trimmed_size (last p s)) (Some s)).

(** The root of a linear factor, and the sign of its leading coefficient. *)
Definition linear (i : index) : option (ratio * sign) :=
  if constants x (poly_at i) is Some [:: b; a] then
    match integer_sign a with
    | Plus => Some ((BigZ.opp b, a), Plus)
    | Minus => Some ((b, BigZ.opp a), Minus)
    | Zero => None
    end
  else None.

Definition by_split (known : table outcome) (factors : seq index) :=
  let? earlier := get known (key [seq i <- factors | ~~ linear i]) in
  let? s := later earlier in
  let? p_constants := constants x (trimmed_polynomial p) in
  let? s_constants := all_some (fun f => constants x (trimmed_polynomial f)) s in
  let linears := pmap linear factors in
  let cuts := sort ratio_leb (map fst linears) in
  if has (fun c => sign_at c p_constants == Zero) cuts then None else
  let sigma := foldr (fun l => sign_mul l.2) Plus linears in
  let changes := [seq changes_of (sign_at c) (p_constants :: s_constants) | c <- cuts] in
  let sum := alternating_sum (changes_of sign_left (p :: s)) changes
                             (changes_of sign_right (p :: s)) in
  Some (Outcome (int_of_sign sigma * sum) (last_size earlier) None).

Fixpoint check_queries (known : table outcome) (queries : seq query) :=
  if queries is Query factors sequence :: rest then
    let? result := if sequence is Some divisions then by_sequence factors divisions
                   else by_split known factors in
    check_queries (put known (key factors) result) rest
  else Some known.

(** ** Soundness *)

Variables (R : rcfType) (e : point R) (P : {poly R}).
Hypothesis established_sound : establishes x established e.
Hypothesis p_sound : trims x e p P.
Hypothesis P_neq0 : P != 0.

Local Notation real_form := (in_variable e x).
Local Notation all_trim := (List.Forall2 (trims x e)).

Definition product_of (factors : seq index) := \prod_(i <- factors) real_form (poly_at i).

(** The outcome is that of the query N(P, q). *)
Record correct (q : {poly R}) (o : outcome) : Prop := Correct {
  correct_result : query_result o = tarski_query P q;
  correct_size : last_size o = final_size P q;
  correct_later : forall s, later o = Some s ->
    exists2 S, all_trim s S & remainders (- (P^`() * q)) P S }.

Definition all_correct (known : table outcome) :=
  forall factors o, get known (key factors) = Some o -> correct (product_of factors) o.

Lemma multiplier_sound a : is_multiplier a ->
  0 < eval e a /\ forall r, eval (update e x r) a = eval e a.
Proof.
rewrite /is_multiplier; case: ifP => // free /eqP/(established_here established_sound).
by case: sign_ofP => // a0 _; split=> // r; apply: eval_update.
Qed.

Lemma check_sequence_sound divisions f g G s :
  trims x e g G -> G != 0 -> check_sequence f g divisions = Some s ->
  exists2 S, all_trim s S & remainders (real_form f) G S.
Proof.
elim: divisions f g G s => [|[a quotient b] rest IH] f g G s [Eg degree _] G0 /=.
  case: trimmed_size degree => [|[|]] // degree [<-]; exists [::] => //; split=> //.
  by rewrite dvdUp // -size_poly_eq1 degree.
case: andP => // -[/multiplier_sound[a0 Ea] /multiplier_sound[b0 Eb]].
case Er: divide => [r|] //; case Eh: trim => [h|] //.
have {}Eh := trim_sound established_sound Eh.
have step : eval e a *: real_form f = real_form quotient * G - eval e b *: real_form r.
  apply: poly_ext => v; rewrite -Eg !hornerE !horner_in_variable -(Ea v) -(Eb v).
  by rewrite -(eval_divide _ Er) eval_sub !eval_mul opprB addrC subrK.
case: trimmed_size (same_size Eh) => [/eqP|n degree_h].
  rewrite size_poly_eq0 => /eqP r0 [<-]; exists [::] => //; split=> //.
  by rewrite -(dvdpZr _ _ (lt0r_neq0 a0)) step r0 scaler0 subr0 dvdp_mull.
case Es: check_sequence => [hs|] // [<-].
have [|S trimmed_s] := IH _ _ _ _ Eh _ Es; first by rewrite -size_poly_eq0 degree_h.
rewrite Eg => more; exists (real_form r :: S); first by constructor.
by do 2!split=> //; exists (eval e a), (eval e b), (real_form quotient).
Qed.

Lemma changes_left s S : all_trim s S ->
  changes_of sign_left s = sign_changes (map (@far_left R) S).
Proof. by move=> all_s; congr sign_changes; elim: all_s => //= ? ? ? ? /same_left-> _ ->. Qed.

Lemma changes_right s S : all_trim s S ->
  changes_of sign_right s = sign_changes (map (@far_right R) S).
Proof. by move=> all_s; congr sign_changes; elim: all_s => //= ? ? ? ? /same_right-> _ ->. Qed.

Lemma horner_product_of factors r :
  (product_of factors).[r] = eval (update e x r) (pproduct (map poly_at factors)).
Proof.
rewrite horner_prod eval_product big_map.
by apply: eq_bigr => i _; rewrite horner_in_variable.
Qed.

Lemma by_sequence_sound factors divisions o :
  by_sequence factors divisions = Some o -> correct (product_of factors) o.
Proof.
rewrite /by_sequence; set first := pmul _ _; case Es: check_sequence => [s|] // [<-].
have [S trimmed_s] := check_sequence_sound p_sound P_neq0 Es.
have -> : real_form first = - (P^`() * product_of factors).
  apply: poly_ext => r; rewrite -(same_polynomial p_sound) -in_variable_derivative.
  by rewrite hornerN hornerM horner_product_of !horner_in_variable eval_mul eval_opp mulNr.
move=> sequence; have whole : all_trim (p :: s) (P :: S) by constructor.
split=> [||_ [<-]]; last by exists S.
  by rewrite (query_value sequence) -(changes_left whole) -(changes_right whole).
rewrite -(final_size_last sequence) /=.
by elim: trimmed_s (p) (P) p_sound => [? ? []|h H ? ? Hh _ IH _ _ _] //=; apply: IH.
Qed.

Lemma linear_sound i c s : linear i = Some (c, s) ->
  exists a, [/\ a != 0, sign_of a = s
              & real_form (poly_at i) = a *: ('X - (ratio_value R c)%:P)].
Proof.
rewrite /linear; case E: constants => [[|b [|a [|]]]|] //.
rewrite (constants_sound e E) -(embed_sign R) => found.
have [a0 Es Ec] : [/\ embed R a != 0, sign_of (embed R a) = s
                    & ratio_value R c = - embed R b / embed R a].
  case: sign_ofP found => // a0 [<- <-]; last by rewrite ratio_valueE ?embed_opp ?gt_eqF.
  by rewrite ratio_valueE embed_opp ?oppr_gt0 ?lt_eqF // invrN mulrN mulNr.
exists (embed R a); split=> //; apply: poly_ext => r.
rewrite horner_Poly hornerZ hornerXsubC Ec /= mul0r add0r mulNr opprK mulrDr.
by rewrite mulrCA divff ?mulr1.
Qed.

Lemma linear_factors factors (linears := pmap linear factors) : exists a,
  [/\ a != 0, sign_of a = foldr (fun l => sign_mul l.2) Plus linears
    & product_of factors = a *: (product_of [seq i <- factors | ~~ linear i] *
        \prod_(c <- map (ratio_value R) (map fst linears)) ('X - c%:P))].
Proof.
rewrite {}/linears /product_of; elim: factors => [|i factors [a [a0 Ea IH]]] /=.
  by exists 1; rewrite oner_neq0 sign_of1 !big_nil mulr1 scale1r.
case E: linear => [[c s]|] /=; rewrite !big_cons IH; last first.
  by exists a; rewrite -scalerAr mulrA.
have [b [b0 <- ->]] := linear_sound E; exists (b * a).
by rewrite mulf_neq0 // sign_ofM Ea -scalerAl -scalerAr scalerA mulrCA.
Qed.

Lemma changes_at_ratio c s S css :
  all_trim s S -> all_some (fun f => constants x (trimmed_polynomial f)) s = Some css ->
  changes_of (sign_at c) css = changes_at (ratio_value R c) S.
Proof.
move=> trimmed_s; move=> found; congr sign_changes; move: css found.
elim: trimmed_s => [_ [<-] //|h H ? ? [<- _ _] _ IH css] /=.
case E: constants => [cs|] //; case: all_some IH => // css' /(_ _ erefl) <- [<-] /=.
by rewrite (constants_sound e E) sgz_sign_of -sign_atE.
Qed.

Lemma by_split_sound known factors o :
  all_correct known -> by_split known factors = Some o -> correct (product_of factors) o.
Proof.
rewrite /by_split => known_correct.
case E: get => [earlier|] //; have {E}[_ -> has_sequence] := known_correct _ _ E.
case: later has_sequence => // s /(_ _ erefl)[S trimmed_s sequence].
case Ep: constants => [p_constants|] //; case Es: all_some => [s_constants|] //.
have [a [a0 <- ->]] := linear_factors factors.
set roots := map fst _; set cuts := sort _ _; case: ifPn => // free [<-].
have Ecuts : map (ratio_value R) cuts = sort <=%R (map (ratio_value R) roots).
  by apply: map_sort => c d; rewrite (ratio_lebE R).
rewrite -(perm_big _ (permEl (perm_sort <=%R _))) -Ecuts /=.
have {}free : ~~ has (root P) (map (ratio_value R) cuts).
  rewrite has_map; apply: contra free; apply: sub_has => c /=.
  by rewrite (sign_atE R) sign_of_eq0 -(constants_sound e Ep) (same_polynomial p_sound).
have whole : all_trim (p :: s) (P :: S) by constructor.
split=> //=; last by rewrite final_size_scale // final_size_linear.
rewrite tarski_query_scale (split_value sequence) //; last by rewrite Ecuts sort_le_sorted.
rewrite sgz_sign_of (changes_left whole) (changes_right whole) -[in RHS]map_comp.
congr (_ * alternating_sum _ _ _); apply: eq_map => c.
by apply: (changes_at_ratio _ whole); rewrite /= Ep Es.
Qed.

Theorem check_queries_sound queries known :
  check_queries empty_table queries = Some known -> all_correct known.
Proof.
have : all_correct empty_table by move=> ? ?; rewrite get_empty.
elim: queries empty_table => [? ? [<-] //|[factors sequence] rest IH] earlier ok /=.
case E: (if sequence is Some _ then _ else _) => [o|] //; apply: IH => factors' o'.
rewrite get_put; case: eqP => [/key_perm same [<-]|_ /ok //].
rewrite /product_of (perm_big _ same).
by case: sequence E => [? /by_sequence_sound|/(by_split_sound ok)].
Qed.

End Queries.
