"""One parse, as a tree of nodes."""

import functools
import json
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from ffddm import _core, _svg
from ffddm._values import OpenConstraint

Result = TypeVar("Result")


class Tree:
    """A node and all that is below it: a phrase, or a word. `str` gives it in brackets."""

    def __init__(self, native: _core.Tree, index: int) -> None:
        """Not for users: see `Parse.trees`."""
        self._native = native
        self._index = index
        (label, rule, word, start, end, self._children, relation, governor, is_lexical,
         is_guessed, form, category) = native.node(index)
        self.label: str | None = label or None
        """None for a word that is written among a rule's daughters."""
        self.rule: str | None = rule or None
        self.word: str | None = word or None
        self.start: int = start
        self.end: int = end
        """The node covers `Parse.tokens[start:end]`."""
        self.relation: str | None = relation or None
        self.governor: int | None = governor if relation else None
        """For a word, if the grammar has heads: its governor's `start` plus 1; 0 for the root."""
        self.is_lexical: bool = is_lexical
        """Its rule is a lexical rule, so it is a word, and the entry below it is its stem."""
        self.is_guessed: bool = is_guessed
        self.form: str | None = form or None
        """For a stem: the word that lexical rules have made of it, as it was typed."""
        self.category: str | None = category or None
        """If the grammar gives it one, as a DELPH-IN grammar's node labels do."""
        self.mrs: str | None = None if index else native.mrs or None
        """For a root with features, if the grammar has meanings in MRS: that, as SimpleMRS."""
        self.derivation: str | None = None if index else native.derivation or None
        """For a root of such a grammar: the tree as [incr tsdb()] writes it."""
        self.log_weight: float | None = None if index else native.log_weight
        """For a root, if there are weights or a model, or if it comes from `Parse.best`."""
        self.probability: float | None = None if index else native.probability

    @functools.cached_property
    def children(self) -> list["Tree"]:
        return [Tree(self._native, index) for index in self._children]

    @functools.cached_property
    def _known(self) -> tuple[Any, list[OpenConstraint]]:
        return self._native.features(self._index) or (None, [])

    @property
    def features(self) -> Any:
        """What the whole parse knows of this node: as a rule a `Structure`, which is a dict.

        None for a word written in a rule, and in trees that were unpacked without features.
        """
        return self._known[0]

    @property
    def constraints(self) -> list[OpenConstraint]:
        """What is still open between the values in `features`."""
        return self._known[1]

    def subtrees(self) -> Iterator["Tree"]:
        """This node and all below it, each before its children."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def leaves(self) -> list[str]:
        return [node.form or node.word for node in self.subtrees() if node.word is not None]

    def pretty(self, width: int = 100) -> str:
        """The tree drawn for a terminal."""
        return self._native.text(self._index, width).rstrip("\n")

    def to_dict(self) -> dict[str, Any]:
        """The node as the JSON output has it."""
        return dict(json.loads(self._native.json(self._index)))

    def to_svg(self) -> str:
        """A picture, in which each node's features are its tooltip."""
        return _svg.draw(self._fold(lambda node, children: _svg.Box.of(
            node.category or node.label,
            node.word if node.form in (None, node.word) else f"{node.word} → {node.form}",
            self._native.features_text(node._index), children)))

    def to_nltk(self, *, features: bool = False) -> Any:
        """An `nltk.Tree`. Its labels are strings, or with `features` feature structures."""
        from ffddm._to_nltk import Converter
        return Converter(features).tree(self)

    def _fold(self, combine: Callable[["Tree", list[Result]], Result]) -> Result:
        """Works from the words up, without recursion: a tree may be thousands of levels tall."""
        results: dict[int, Result] = {}
        for node in reversed(list(self.subtrees())):
            results[node._index] = combine(node, [results.pop(child) for child in node._children])
        return results[self._index]

    def __str__(self) -> str:
        return self._native.brackets(self._index)

    def __repr__(self) -> str:
        return f"<ffddm.Tree: {self}>"

    def __getstate__(self) -> tuple[bytes, int]:
        return self._native.to_bytes(), self._index

    def __setstate__(self, state: tuple[bytes, int]) -> None:
        Tree.__init__(self, _core.Tree(state[0]), state[1])

    def _repr_svg_(self) -> str:
        return self.to_svg()
