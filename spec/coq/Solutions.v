(** * The rule [solutions]: a set of real numbers, cell by cell

    An answer may leave out points of the chart that are no end of its set. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
From BKR Require Import Statement Table Cases Evaluation Cells Charts Pins Multiplicities.

Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** An entry for each cell of the chart, from those for the cells of the kept points. *)
Fixpoint spread (kept : bitseq) (cells : seq bool) : seq bool :=
  let interval := nth false cells 0 in
  interval :: match kept with
              | true :: rest => nth false cells 1 :: spread rest (drop 2 cells)
              | false :: rest => interval :: spread rest cells
              | [::] => [::]
              end.

Definition truth := case -> option bool.

Definition truth_of_undefined (surely possibly : truth) : truth :=
  fun c => let? s := surely c in let? p := possibly c in Some (p && ~~ s).

Section Solutions.
Variable cx : context.

(** Which points of the chart the answer's [numbers] are. *)
Fixpoint select (numbers : seq number) (points : seq chart_point) : option bitseq :=
  match points, numbers with
  | [::], [::] => Some [::]
  | [::], _ :: _ => None
  | a :: rest, n :: others =>
      if is_point cx n a then omap (cons true) (select others rest)
      else omap (cons false) (select numbers rest)
  | _ :: rest, [::] => omap (cons false) (select [::] rest)
  end.

Definition check_cells (ch : checked_chart) (kept : bitseq) (evaluate : truth) cells :=
  (size cells == 2 * count id kept + 1)%N &&
  all2 (fun facts b => is_value b (evaluate (assume_all cx facts empty_case)))
       (cells_of ch) (spread kept cells).

(** The three evaluators are delayed, since an answer needs only one or two. *)
Definition check_solutions (charts : seq checked_chart) question x numbers cells
    undefined_cells multiplicities (plainly surely possibly : unit -> truth) : bool :=
  if charts is ch :: _ then
    if select numbers (points_of ch) is Some kept then
      [&& variable_of ch == x,
          if undefined_cells is Some others then
            let surely := surely tt in
            check_cells ch kept surely cells &&
            check_cells ch kept (truth_of_undefined surely (possibly tt)) others
          else check_cells ch kept (plainly tt) cells
        & if multiplicities is Some orders
          then check_multiplicities cx ch question (mask kept (points_of ch)) orders
          else true]
    else false
  else false.

Variables (R : rcfType) (M : interpretation R).
Hypothesis cx_valid : valid R cx.

Definition is_truth_of (f : formula) (evaluate : truth) :=
  forall e c b, satisfies cx e c -> evaluate c = Some b -> holds M e f <-> b.

Lemma undefined_truth f sure possible :
  is_truth_of (surely f) sure -> is_truth_of (possibly f) possible ->
  is_truth_of (undefined f) (truth_of_undefined sure possible).
Proof.
move=> sure_ok possible_ok e c b holds; rewrite /truth_of_undefined.
case Es: (sure c) => [s|] //; case Ep: (possible c) => [p|] // [<-] /=.
move: (sure_ok _ _ _ holds Es) (possible_ok _ _ _ holds Ep).
by case: (s); case: (p) => /=; intuition.
Qed.

Lemma nth_spread kept cells (roots : seq R) r : sorted <%R roots -> size kept = size roots ->
  nth false (spread kept cells) (cell roots r) = nth false cells (cell (mask kept roots) r).
Proof.
elim: roots kept cells => [[]|z roots IH [|keep kept]] // cells rising [same].
have above := order_path_min lt_trans rising; have {}IH := IH _ _ (path_sorted rising) same.
have above_kept := all_mask kept above.
have far w : w < z -> all (> w) (mask kept roots).
  by move=> wz; apply: sub_all above_kept => y; apply: lt_trans.
case: keep; rewrite [mask _ _]/= !cell_cons //; case: (ltgtP r z) => [rz|zr|rz] //=.
- by rewrite IH nth_drop.
- by rewrite cell_below ?far.
- by rewrite rz cell_below.
Qed.

Lemma select_sound ch numbers points (roots : seq R) kept :
  List.Forall2 (locates cx ch) points roots -> select numbers points = Some kept ->
  [/\ size kept = size roots,
      List.Forall2 (denotes M (variable_of ch)) numbers (mask kept roots)
    & List.Forall2 (locates cx ch) (mask kept points) (mask kept roots)].
Proof.
move=> located; elim: located numbers kept => [|a r ? ? at_r _ IH].
  by case=> // _ [<-]; split=> //; constructor.
case=> [|n others] kept /=; last case: ifP => [/(is_point_sound M cx_valid at_r) pinned|_].
all: case E: select => [rest|] // [<-] /=; have [-> ? ?] := IH _ _ E.
all: by split=> //; constructor.
Qed.

Lemma check_cells_sound ch roots kept f evaluate cells :
  true_chart cx ch roots -> size kept = size roots -> is_truth_of f evaluate ->
  check_cells ch kept evaluate cells ->
  is_solution_set M f (variable_of ch) (mask kept roots) cells.
Proof.
move=> chart_true same truth_ok /andP[/eqP sized checked]; split=> [|e]; first by rewrite size_mask.
rewrite -nth_spread ?(roots_sorted chart_true) //.
apply: truth_ok (satisfies_assume_all cx_valid (cells_hold chart_true e) (satisfies_empty cx e)) _.
have := cell_small roots (e (variable_of ch)); rewrite -(size_cells chart_true).
move: (cell _ _) checked.
elim: (cells_of ch) (spread _ _) => // facts rest IH [|b bs] //= [|k] /andP[/is_valueP] //.
by move=> _; apply: IH.
Qed.

Theorem check_solutions_sound charts question x numbers cells undefined_cells
    multiplicities plain sure possible :
  true_charts cx R charts -> is_truth_of question (plain tt) ->
  is_truth_of (surely question) (sure tt) -> is_truth_of (possibly question) (possible tt) ->
  check_solutions charts question x numbers cells undefined_cells multiplicities
    plain sure possible ->
  claim M question (Solutions x numbers cells undefined_cells multiplicities).
Proof.
case=> _ [//|ch roots ? ? chart_true _] plain_ok sure_ok possible_ok /=.
case E: select => [kept|] // /and3P[/eqP<- cells_ok orders_ok].
have [same pinned located] := select_sound (roots_located chart_true) E.
have set_ok := check_cells_sound chart_true same.
exists (mask kept roots); split=> //.
- exact/(sorted_mask lt_trans)/(roots_sorted chart_true).
- case: undefined_cells cells_ok => [others /andP[]|]; last exact: set_ok.
  by move=> /(set_ok _ _ _ sure_ok) ? /(set_ok _ _ _ (undefined_truth sure_ok possible_ok)).
case: multiplicities orders_ok => // orders.
exact: (check_multiplicities_sound M cx_valid chart_true located).
Qed.

End Solutions.
