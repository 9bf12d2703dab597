"""Lists a sentence's trees as NLTK's, one by one. Nothing here recurses on a tree's height."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ffddm._nltk_chart import Placed
from ffddm._nltk_edges import Edges, inform_daughters
from ffddm._parse import Parse
from ffddm._tree import Tree


@dataclass(eq=False, slots=True)
class Phrase:
    production: Any
    category: Any
    children: list[Any]
    """Phrases and tokens."""


def phrases_of_parse(parse: Parse, tokens: list[Any], edges: Edges) -> Iterator[Phrase]:
    """Without any that NLTK would refuse, or would take for one that came before."""
    translation = edges.translation
    known: dict[tuple[Any, ...], Phrase] = {}

    def combine(node: Tree, parts: list[list[Any] | None]) -> list[Any] | None:
        children = tokens[node.start:node.end] if node.word is not None else []
        for part in parts:
            if part is None:
                return None
            children += part
        if node.label is None:
            return children
        production = translation.productions[node.label]
        if not translation.has_features:
            return [Phrase(production, production.lhs(), children)]
        edge = edges.begin(node.label)
        for child in children:
            edge = edges.advance(edge, child.category if isinstance(child, Phrase) else child)
            if edge is None:
                return None
        key = id(edge), *children
        return [known.setdefault(key, Phrase(production, edge.lhs(), children))]

    given: set[Phrase] = set()
    for tree in parse.trees(features=False):
        for root in tree._fold(combine) or []:
            if root not in given and edges.is_root(root.category):
                yield root
            if translation.has_features:
                given.add(root)


def phrases_of_chart(root: Placed, edges: Edges) -> Iterator[Phrase]:
    """Cuts each cycle where a walk from the root first closes it, as NLTK does."""
    counts: dict[Placed, int] = {}
    ways: dict[Placed, list[tuple[tuple[Placed, ...], int]]] = {}
    path = [(root, _daughters_of(root))]
    counts[root] = 0
    while path:
        placed, pending = path[-1]
        if (daughter := next((each for each in pending if each not in counts), None)) is not None:
            counts[daughter] = 0
            path.append((daughter, _daughters_of(daughter)))
            continue
        path.pop()
        ways[placed] = [(each, math.prod(counts[part] for part in each))
                        for each in placed.daughters]
        counts[placed] = sum(count for _, count in ways[placed])

    for number in range(counts[root]):
        top: list[Any] = [None]
        slots = [(top, 0, root, number)]
        while slots:
            children, index, placed, rest = slots.pop()
            if placed.spanless is None:
                children[index] = placed.edge.lhs()
                continue
            for daughters, count in ways[placed]:
                if rest < count:
                    break
                rest -= count
            phrase = children[index] = Phrase(edges.production_of(placed.spanless),
                                              placed.edge.lhs(), [None] * len(daughters))
            for index in reversed(range(len(daughters))):
                rest, own = divmod(rest, counts[daughters[index]])
                slots.append((phrase.children, index, daughters[index], own))
        yield top[0]


def _daughters_of(placed: Placed) -> Iterator[Placed]:
    return (daughter for daughters in placed.daughters for daughter in daughters)


class TreeMaker:
    """If `informed`, an inner label has what the whole parse knows of it, and can be changed."""

    def __init__(self, tree_class: Callable[[Any, list[Any]], Any], informed: bool) -> None:
        self._tree_class = tree_class
        self._informed = informed
        self._known: dict[tuple[int, ...], list[Any]] = {}

    def tree(self, root: Phrase) -> Any:
        order = [(root, root.category)]
        for phrase, category in order:
            daughters = [each for each in phrase.children if isinstance(each, Phrase)]
            order += zip(daughters, self._categories(phrase.production, category, daughters))
        # The order is by levels, so from its end each phrase's trees are the oldest ones left.
        made: list[Any] = []
        taken = 0
        for phrase, category in reversed(order):
            children = []
            for child in reversed(phrase.children):
                children.append(made[taken] if isinstance(child, Phrase) else child)
                taken += isinstance(child, Phrase)
            label = category.copy() if self._informed else category.symbol()
            made.append(self._tree_class(label, children[::-1]))
        return made[-1]

    def _categories(self, production: Any, mother: Any, daughters: list[Phrase]) -> list[Any]:
        own = [each.category for each in daughters]
        if not self._informed or not own:
            return own
        key = id(production), id(mother), *map(id, own)
        if key not in self._known:
            self._known[key] = inform_daughters(production, mother, own)
        return self._known[key]
