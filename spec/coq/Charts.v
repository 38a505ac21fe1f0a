(** * Charts: the real roots of some polynomials in order *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From mathcomp Require Import poly polyorder polyrcf.
From BKR Require Import Statement Table Signs Integers Polynomial Coefficients.
From BKR Require Import Certificate Cases Ratios Sturm Trimming Systems Cells.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Record checked_chart := CheckedChart {
  variable_of : variable;
  members_of : seq index;
  points_of : seq chart_point;
  cells_of : seq (seq fact) }.

Lemma Forall2_map A B (P : A -> B -> Prop) (f : A -> B) s :
  (forall a, List.In a s -> P a (f a)) -> List.Forall2 P s (map f s).
Proof. by elim: s => //= a s IH all_s; constructor; auto. Qed.

Section Chart.
Variable cx : context.

Local Notation poly_at := (polynomial_at cx).

(** The rule [chart-members]. *)
Definition is_member x (s : checked_system) : bool :=
  [&& mentions_only x (poly_at (p_of s)), constants x (poly_at (p_of s)) & squarefree s].

(** The rule [chart-complete]. *)
Definition is_counted (points : seq chart_point) (s : checked_system) : bool :=
  count (fun a => p_of s \in vanishing a) points == number_of_roots s.

Definition row_of (columns : seq index) (facts : seq fact) : seq (option sign) :=
  let c := assume_all cx facts empty_case in
  [seq the_only (possible_at cx c i) | i <- columns].

(** The rule [chart-rows]. *)
Definition has_rows (ch : chart) (cells : seq (seq fact)) : bool :=
  nilp (chart_columns ch) |||
  (map (row_of (chart_columns ch)) cells == map (map Some) (chart_rows ch)).

Definition check_chart (ch : chart) : option checked_chart :=
  let x := chart_variable ch in
  let? systems :=
    all_some (check_system poly_at x (established cx empty_case)) (chart_systems ch) in
  let members := map p_of systems in
  let? points := all_some (check_point cx x members) (chart_points ch) in
  let cells := cells_from cx x members (first_sample points) points in
  if [&& all (is_member x) systems, sorted before points,
         all (is_counted points) systems & has_rows ch cells]
  then Some (CheckedChart x members points cells) else None.

Variable R : rcfType.
Hypothesis cx_valid : valid R cx.

Local Notation value := (ratio_value R).

(** The point [a] of a chart is the number [r]. *)
Record locates (ch : checked_chart) (a : chart_point) (r : R) : Prop := Locates {
  rational_point : ratio_eqb (lower a) (upper a) -> r = value (lower a);
  isolated_point : ~~ ratio_eqb (lower a) (upper a) -> forall i e, i \in vanishing a ->
    eval e (poly_at i) = 0 /\ value (lower a) < e (variable_of ch) < value (upper a) <->
    e (variable_of ch) = r;
  vanishing_members : {subset vanishing a <= members_of ch};
  member_order : forall i e, i \in members_of ch ->
    \mu_r (in_variable e (variable_of ch) (poly_at i)) = (i \in vanishing a) }.

Record true_chart (ch : checked_chart) (roots : seq R) : Prop := TrueChart {
  roots_sorted : sorted <%R roots;
  roots_located : List.Forall2 (locates ch) (points_of ch) roots;
  size_cells : size (cells_of ch) = (size roots).*2.+1;
  cells_hold : forall e,
    all (fact_holds cx e) (nth [::] (cells_of ch) (cell roots (e (variable_of ch))));
  members_alone : forall i, i \in members_of ch -> mentions_only (variable_of ch) (poly_at i);
  members_neq0 : forall i (e : point R), i \in members_of ch ->
    in_variable e (variable_of ch) (poly_at i) != 0 }.

Lemma member_sound x points systems i :
  List.Forall (true_system poly_at x (fun=> 0 : R)) systems ->
  all (is_member x) systems -> all (is_counted points) systems -> i \in map p_of systems ->
  let m := member_poly cx x R i in
  [/\ mentions_only x (poly_at i), forall e, in_variable e x (poly_at i) = m, m != 0,
      forall r, \mu_r m = root m r
    & count (fun a => i \in vanishing a) points = size (rootsR m)].
Proof.
elim=> // s rest [nonzero _ _ counted simple] _ IH /andP[/and3P[alone constant square] members].
case/andP=> /eqP count_s counts /predU1P[-> m|]; last exact: IH.
have same e : in_variable e x (poly_at (p_of s)) = m.
  by rewrite /m /member_poly; case E: constants constant => // _; apply: constants_sound.
rewrite /poly_in_x same in nonzero counted simple; split=> //; last by rewrite count_s.
by move=> r; apply: simple_roots (simple square).
Qed.

Theorem check_chart_sound ch checked :
  check_chart ch = Some checked -> exists roots, true_chart checked roots.
Proof.
rewrite /check_chart; set x := chart_variable ch.
case E: all_some => [systems|] //; set members := map p_of systems.
have {E}all_true : List.Forall (true_system poly_at x (fun=> 0 : R)) systems.
  by apply: check_systems_sound E => r p s; apply/(established_sound cx_valid)/satisfies_empty.
case E: all_some => [points|] //; case: and4P => // -[are_members ordered counted _] [<-].
have {E}located : all (is_located cx x members R) points.
  by elim: (all_someP E) => //= ? ? ? ? /(check_point_sound R)->.
have member := member_sound all_true are_members counted.
have complete : {in members, forall i z,
    root (member_poly cx x R i) z -> accounts cx x points i z}.
  by move=> i /member[_ _ nonzero _ same] z; apply: (roots_accounted located).
have eval_member e i : i \in members -> eval e (poly_at i) = (member_poly cx x R i).[e x].
  by case/member=> _ /(_ e)<- *; rewrite horner_in_variable_self.
exists (map (position cx x R) points); split=> /=.
- exact: positions_sorted located ordered.
- apply: Forall2_map => a listed; have only_root := only_root located ordered complete listed.
  have /and3P[_ /allP zeros place] := all_In located listed.
  split; rewrite /= ?(ratio_eqbE R).
  + case/orP: place => [/andP[_ /eqP //]|/andP[/andP[low high] _]].
    by rewrite (lt_eqF (lt_trans low high)).
  + move=> /negPf different i e /zeros/andP[is_member zero]; rewrite eval_member //.
    split=> [[/rootP ir inside]|->]; first by case: (only_root i _ is_member ir); auto.
    by move: place; rewrite different (rootP zero) => /andP[].
  + by move=> i /zeros/andP[].
  move=> i e is_member; have [_ -> _ -> _] := member i is_member; congr nat_of_bool.
  by apply/idP/idP => [/(only_root i _ is_member)[]|/zeros/andP[]]; auto.
- by rewrite size_map; elim: (points) (first_sample points) => //= a rest IH s; rewrite IH.
- move=> e; rewrite (cells_sound located ordered complete) 2!all_map.
  by apply/allP => i is_member; rewrite /= /fact_holds allows_only eval_member.
- by move=> i /member[].
- by move=> i e /member[_ ->].
Qed.

(** ** The rows are all the consistent sign assignments *)

Theorem chart_rows_sound ch checked row :
  check_chart ch = Some checked -> chart_columns ch != [::] ->
  row \in chart_rows ch <->
  exists e : point R, row = [seq sign_of (eval e (poly_at i)) | i <- chart_columns ch].
Proof.
move=> accepted some_column; have [roots [rising _ cells hold _ _]] := check_chart_sound accepted.
have : has_rows ch (cells_of checked).
  move: accepted; rewrite /check_chart; do 2!case: all_some => // ?.
  by case: and4P => // -[_ _ _ ?] [<-].
rewrite /has_rows ifN; last by case: chart_columns some_column.
move/eqP=> rows; have size_rows : size (chart_rows ch) = (size roots).*2.+1.
  by rewrite -cells -(size_map (map Some)) -rows size_map.
have small := cell_small roots.
have row_at (e : point R) : nth [::] (chart_rows ch) (cell roots (e (variable_of checked))) =
                [seq sign_of (eval e (poly_at i)) | i <- chart_columns ch].
  move/(congr1 (nth [::] ^~ (cell roots (e (variable_of checked))))): rows.
  rewrite !(nth_map [::]) ?cells ?size_rows // /row_of.
  have := satisfies_assume_all cx_valid (hold e) (satisfies_empty cx e).
  move: (assume_all _ _ _) (nth _ (chart_rows ch) _) => c + holds.
  elim: (chart_columns ch) => [|i rest IH] [|s signs] //= [known /IH->].
  by rewrite (allows_the_only known (possible_at_sound cx_valid i holds)).
split=> [/(nthP [::])[k]|[e ->]]; last by rewrite -row_at mem_nth ?size_rows.
by rewrite size_rows => /(cell_inhabited rising)[r <-] <-; exists (fun=> r); rewrite -row_at.
Qed.

End Chart.
