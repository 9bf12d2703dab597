"""Fills one of NLTK's charts from the engine's forest, in which a node may be several edges."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from nltk.parse.chart import LeafEdge, TreeEdge
from nltk.parse.featurechart import FeatureTreeEdge

from ffddm import _core
from ffddm._errors import LimitError
from ffddm._nltk_edges import Edge, Edges

# A cycle of rules that goes on making new values is followed this many times round.
_MOST_ROUNDS = 8


@dataclass(eq=False)
class Placed:
    """An edge of the chart."""

    edge: Any
    spanless: Edge | None
    """None for a word."""
    ways: dict[tuple["Placed | None", "Placed"], None] = field(default_factory=dict)
    """Each is the edge before the dot's last move, if it had daughters, and the last daughter."""
    daughters: list[tuple["Placed", ...]] = field(default_factory=list)


@dataclass(frozen=True)
class _Item:
    node: int
    placed: Placed
    chain: tuple[int, ...] = ()
    """The nodes below it that have the same span."""


class ChartFiller:
    """Inserts every edge from left to right, and tells `on_edge` of each."""

    def __init__(self, edges: Edges, chart: Any, on_edge: Callable[[Any], None]) -> None:
        self._edges = edges
        self._chart = chart
        self._on_edge = on_edge
        self._words = [self._insert(Placed(LeafEdge(token, index), None), ())
                       for index, token in enumerate(chart.leaves())]
        self.placed: dict[tuple[int, int, int], Placed] = {}
        self._done: defaultdict[tuple[int, int], dict[Placed, _Item]] = defaultdict(dict)
        self._agenda: list[_Item] = []

    def fill(self, parse: _core.Parse) -> None:
        positions = _core.forest_of(parse)
        # Empty phrases come first, and are at every position.
        empty = list(enumerate(positions[0])) if positions else []
        first = 0
        for end in range(len(self._words) + 1):
            nodes = positions[end] if end < len(positions) else []
            self._close(end, empty + list(enumerate(nodes, first)) if end else empty)
            first += len(nodes)
        for placed in sorted(self.placed.values(), key=lambda each: int(each.edge.dot())):
            self._add_other_daughters(placed)

    def _close(self, end: int, nodes: list[tuple[int, list["_core.Link"]]]) -> None:
        as_right, as_left = defaultdict(list), defaultdict(list)
        for node, links in nodes:
            for left, right in links:
                if isinstance(right, int):
                    as_right[right].append((node, left))
                    as_left[left].append((node, right))
                else:
                    self._add_leaf(node, left, end)
        self._agenda.reverse()
        while self._agenda:
            item = self._agenda.pop()
            if self._done[item.node, end].setdefault(item.placed, item) is not item:
                continue
            for node, left in as_right[item.node]:
                if isinstance(left, str):
                    self._combine(node, self._edges.begin(left), None, item)
                elif left is not None:
                    for before in self._done[left, item.placed.edge.start()].values():
                        self._combine(node, before.placed.spanless, before, item)
            for node, right in as_left[item.node]:
                for after in self._done[right, end].values():
                    if after.placed.edge.length() == 0:
                        self._combine(node, item.placed.spanless, item, after)

    def _add_leaf(self, node: int, label: int | str | None, end: int) -> None:
        if not isinstance(label, str):
            self._agenda.append(_Item(node, self._words[end - 1]))
            return
        edge = self._edges.begin(label)
        placed = self._place(edge, end, end, ()) if edge.is_complete() else None
        for word in self._words[end - len(edge.rhs()):end]:
            placed = self._advance(placed.spanless if placed else edge, placed, word)
        if placed:
            self._agenda.append(_Item(node, placed))

    def _combine(self, node: int, edge: Edge, left: _Item | None, right: _Item) -> None:
        placed = self._advance(edge, left.placed if left else None, right.placed)
        if placed is None or placed in self._done[node, placed.edge.end()]:
            return
        chain = max(((*each.chain, each.node) for each in (left, right)
                     if each and each.placed.edge.span() == placed.edge.span()),
                    key=len, default=())
        if chain.count(node) > _MOST_ROUNDS:
            raise LimitError("the chart has no end, as this production goes on making new phrases "
                             f"of the same words: {self._edges.production_of(edge)}")
        self._agenda.append(_Item(node, placed, chain))

    def _advance(self, edge: Edge, left: Placed | None, right: Placed) -> Placed | None:
        moved = self._edges.advance(edge, right.edge.lhs())
        if moved is None:
            return None
        placed = self._place(moved, (left or right).edge.start(), right.edge.end(),
                             (*left.daughters[0], right) if left else (right,))
        placed.ways[left, right] = None
        return placed

    def _place(self, spanless: Edge, start: int, end: int, daughters: tuple[Placed, ...]) -> Placed:
        key = id(spanless), start, end
        if key not in self.placed:
            parts = (start, end), spanless.lhs(), spanless.rhs(), spanless.dot()
            edge = (FeatureTreeEdge(*parts, spanless.bindings())
                    if isinstance(spanless, FeatureTreeEdge) else TreeEdge(*parts))
            self.placed[key] = self._insert(Placed(edge, spanless), daughters)
        return self.placed[key]

    def _insert(self, placed: Placed, daughters: tuple[Placed, ...]) -> Placed:
        """A chart may change the edge, as `InstantiateVarsChart` does, so this precedes any use."""
        placed.daughters.append(daughters)
        self._chart.insert(placed.edge, tuple(each.edge for each in daughters))
        self._on_edge(placed.edge)
        return placed

    def _add_other_daughters(self, placed: Placed) -> None:
        if placed.ways:
            placed.daughters = list(dict.fromkeys(
                (*before, right) for left, right in placed.ways
                for before in (left.daughters if left else [()])))
        for daughters in placed.daughters[1:]:
            self._chart.insert(placed.edge, tuple(each.edge for each in daughters))
