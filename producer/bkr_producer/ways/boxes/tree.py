"""The branch-and-bound tree, searched depth first. One sum refutes a leaf, and a split is a branch of the proof."""

from __future__ import annotations

from typing import TYPE_CHECKING

from attrs import Factory, define
from flint import fmpq

from ...algebra.points import Point
from ...algebra.polynomials import Polynomial, Ring
from ...bkr.conditions import Literals
from ...bkr.reasons import Lemma, resolved
from ...numerics import can_load
from ...signs import ANY, AT_LEAST, NONZERO, ZERO
from .axes import Axes
from .bounds import ball_cut, bounding_cut, refute_evidently, refute_linearly
from .box import Box, is_bound

if TYPE_CHECKING:
    from .relaxer import Relaxer

# Of all the sums. Many more would take too long to check.
MOST_TERMS = 60_000
MOST_BLIND_SPLITS = 24
DEPTH_PER_VARIABLE = 60


def refute_by_boxes(literals: Literals, ring: Ring, quantifier: int | None) -> Lemma | None:
    """The lemma that no point satisfies the literals, if one is found.

    Unlike a `Tree`, this keeps nothing when the budget ends.
    """
    lemma = refute_linearly(literals, Box.of(literals, literals, ring), quantifier)
    found = lemma or Tree(literals, ring, quantifier).search()
    return found if isinstance(found, Lemma) else None


class Hopeless(Exception):
    """A variable has no bound, or the boxes grow too small or too many."""


@define(eq=False)
class Node:
    """A box of the tree. It is split on the sign of `pivot`, and has a `lemma` once it is refuted."""

    literals: Literals  # those that are no faces of the box
    box: Box
    parent: Node | None = None
    depth: int = 0
    pivot: Polynomial | None = None
    children: list[Node] = Factory(list)
    lemma: Lemma | None = None

    @property
    def is_open(self) -> bool:
        """Whether neither this node nor an ancestor is refuted yet."""
        return self.lemma is None and (self.parent is None or self.parent.is_open)


class Tree:
    """The search on one conjunction of literals, whose bounds must not contradict each other."""

    def __init__(self, literals: Literals, ring: Ring, quantifier: int | None) -> None:
        axes = Axes(literals, ring)
        shorter = axes.shorter_literals()
        self.axes = axes if shorter else None
        literals = shorter or literals
        self.literals, self.ring, self.quantifier = literals, ring, quantifier
        others = {f: signs for f, signs in literals.items() if signs != NONZERO and not is_bound(f)}
        self.root = Node(others, Box.of(literals, others, ring))
        self.pending = [self.root]
        self.terms = self.blind_splits = 0
        self.relaxer: Relaxer | None = None

    def search(self) -> Lemma | Point | None:
        """A lemma that refutes the literals, a point that satisfies them, or None if the search gives up.

        After `Exhausted`, another call goes on where this one stopped.
        """
        try:
            while self.root.lemma is None:
                node = self.pending[-1]
                if node.children or not node.is_open:
                    self.pending.pop()
                elif point := self._visit(node):
                    return self.axes.point(point) if self.axes else point
        except Hopeless:
            return None
        return self.axes.lemma(self.root.lemma) if self.axes else self.root.lemma

    def _visit(self, node: Node) -> Point | None:
        """Close the node or split it, unless it shows a point of the literals."""
        if not node.literals or node.depth > DEPTH_PER_VARIABLE * len(node.box.variables) or self.terms > MOST_TERMS:
            raise Hopeless
        if lemma := refute_evidently(node.literals, node.box, self.quantifier):
            self._close(node, lemma)
        elif node.box.unbounded():
            self._bound(node)
        elif isinstance(found := self._relaxer().examine(node.box), Lemma):
            self._close(node, found)
        elif isinstance(found, tuple):
            self._split(node, *found)
        elif found is None:
            raise Hopeless
        else:
            return found
        return None

    def _relaxer(self) -> Relaxer:
        """The relaxer, made on first use so that the numerical libraries are loaded only if they are needed."""
        if self.relaxer is None:
            if not can_load("ways.boxes.relaxer"):
                raise Hopeless
            from .relaxer import Relaxer

            self.relaxer = Relaxer(self.literals, _leading_first(self.literals, self.root), self.quantifier)
        return self.relaxer

    def _bound(self, node: Node) -> None:
        """Cut off a part of an unbounded box that is refuted at once, or else split it blindly."""
        box = node.box
        cut = bounding_cut(node.literals, box, self.quantifier)
        if cut is None and not self.blind_splits:
            cut = ball_cut(node.literals, box, self.quantifier)
        if cut:
            self._split(node, cut.pivot, cut.kept)
            self._close(node.children[0], cut.lemma)
            return
        self.blind_splits += 1
        if self.blind_splits > MOST_BLIND_SPLITS:
            raise Hopeless
        variable = min(box.unbounded(), key=lambda v: (v in box.lower or v in box.upper, abs(box.middle(v))))
        self._split(node, self.ring.with_root(variable, _further_out(box, variable)), AT_LEAST)

    def _split(self, node: Node, pivot: Polynomial, signs: int) -> None:
        """Make two children. The last, which is visited first, is where the pivot has these signs."""
        node.pivot = pivot
        for own in ANY ^ signs, signs:
            if is_bound(pivot):
                node.children.append(Node(node.literals, node.box.within(pivot, own), node, node.depth + 1))
            else:
                node.children.append(Node(node.literals | {pivot: own}, node.box, node, node.depth + 1))
        self.pending += node.children

    def _close(self, node: Node, lemma: Lemma) -> None:
        """Give the node its lemma, and do the same for the ancestors that are refuted thereby.

        A lemma that assumes nothing of the parent's pivot refutes the parent too, so the sibling is skipped.
        """
        self.terms += sum(len(entry.terms) for entry in lemma.sums)
        node.lemma = lemma
        while (parent := node.parent) and parent.pivot:
            if parent.pivot in lemma.reason.literals:
                first, last = (child.lemma for child in parent.children)
                if first is None or last is None:
                    return
                lemma = resolved([(first, parent.pivot)], last)
            node, parent.lemma = parent, lemma


def _leading_first(literals: Literals, root: Node) -> Literals:
    """The root's literals, after the inequality that looks most like "an objective is below a number"."""
    variables = set(root.box.variables)
    inequalities = [f for f in literals if literals[f] not in (ZERO, NONZERO) and variables.issuperset(f.degrees())]
    inequalities.sort(key=lambda f: (not literals[f] & ZERO, len(f.terms), abs(f.terms.get((), 0))))
    return {f: literals[f] for f in inequalities[-1:]} | root.literals


def _further_out(box: Box, variable: int) -> fmpq:
    """Where to split an unbounded variable: at 0 if it may have either sign, and else ever further from it."""
    face = box.lower.get(variable) or box.upper.get(variable)
    side = 1 if variable in box.lower else -1
    if face is None or side * face.value < 0:
        return fmpq(0)
    return side * (4 * abs(face.value) + 1)
