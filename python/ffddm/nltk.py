"""A parser that stands in for NLTK's chart parsers.

    >>> parser = ffddm.nltk.ChartParser(nltk.data.load("file:my.fcfg"))
    >>> for tree in parser.parse("dogs bark".split()):
    ...     print(tree.label()["SEM"])
"""

from collections.abc import Iterable, Iterator
from typing import Any

from nltk.featstruct import TYPE, FeatDict, FeatList, FeatureValueSet, SubstituteBindingsSequence
from nltk.grammar import CFG, FeatureGrammar, is_nonterminal
from nltk.parse import ParserI

from ffddm import Grammar, Parse, Parser, Tree
from ffddm._to_nltk import Converter

__all__ = ["ChartParser"]


class _Translation:
    """One of NLTK's grammar objects as text, and what is needed to give its own symbols back.

    Words, and the categories of a plain grammar, go by number: they may be any object at all.
    """

    def __init__(self, grammar: Any) -> None:
        self.has_features = isinstance(grammar, FeatureGrammar)
        self.words: dict[Any, str] = {}
        self.atoms: dict[str, dict[str, Any]] = {}
        """By name, and then by the feature that has it: one may have 3 where another has '3'."""
        self.features: set[str] = set()
        self.inner_categories: set[str] = set()
        self.sequences: dict[str, Any] = {}
        self._categories: dict[Any, str] = {}
        lines = [f"%start {self._symbol(grammar.start())}"]
        lines += [" ".join([self._symbol(each.lhs()), "->", *map(self._symbol, each.rhs())])
                  for each in grammar.productions()]
        self.text = "\n".join(lines)
        self.symbols = {name: each.symbol() for each, name in self._categories.items()}

    def _symbol(self, symbol: Any) -> str:
        if not is_nonterminal(symbol):
            return repr(self.words.setdefault(symbol, f"w{len(self.words)}"))
        if not self.has_features:
            return self._categories.setdefault(symbol, f"C{len(self._categories)}c")
        self._survey(symbol, "", set())
        return repr(symbol)

    def _survey(self, value: Any, feature: str, seen: set[int]) -> None:
        if isinstance(value, FeatDict):
            if feature and TYPE in value:
                self.inner_categories.add(str(value[TYPE]))
            if id(value) not in seen:
                seen.add(id(value))
                for name, inner in value.items():
                    self.features.add(str(name))
                    self._survey(inner, str(name), seen)
        elif isinstance(value, (FeatList, SubstituteBindingsSequence)):
            if isinstance(value, (FeatList, frozenset)):
                self.sequences[feature] = FeatList if isinstance(value, list) else FeatureValueSet
            for item in value:
                self._survey(item, feature, seen)
        elif value is None or isinstance(value, (str, int)):
            name = "-+"[value] if isinstance(value, bool) else str(value)
            uses = self.atoms.setdefault(name, {})
            if not isinstance(value, str) or feature not in uses:
                uses[feature] = value


class _BackTranslation(Converter):
    def __init__(self, translation: _Translation, tokens: list[Any]) -> None:
        super().__init__(translation.has_features)
        self._translation = translation
        self._tokens = tokens

    def word(self, node: Tree) -> Any:
        return self._tokens[node.start]

    def label(self, label: str) -> Any:
        return self._translation.symbols[label]

    def atom(self, name: str, feature: str) -> Any:
        uses = self._translation.atoms.get(name)
        return uses.get(feature, next(iter(uses.values()))) if uses else super().atom(name, feature)

    def is_added(self, feature: str) -> bool:
        return super().is_added(feature) and feature not in self._translation.features

    def is_category(self, name: str) -> bool:
        return name in self._translation.inner_categories

    def sequence(self, items: list[Any], feature: str) -> Any:
        kind = self._translation.sequences.get(feature)
        return kind(items) if kind else super().sequence(items, feature)


class ChartParser(ParserI):
    """Takes the place of `nltk.ChartParser` and `nltk.FeatureChartParser`.

    The grammar is an `nltk.CFG`, an `nltk.grammar.FeatureGrammar` or an `ffddm.Grammar`. The limits
    are those of `ffddm.Parser`.
    """

    def __init__(self, grammar: Any, *, timeout: float | None = None,
                 max_memory_mb: int | None = None) -> None:
        self._grammar = grammar
        self._translation = _Translation(grammar) if isinstance(grammar, CFG) else None
        if self._translation is not None:
            grammar = Grammar.from_string(self._translation.text,
                                          "fcfg" if self._translation.has_features else "cfg")
        self._parser = Parser(grammar, timeout=timeout, max_memory_mb=max_memory_mb)

    def grammar(self) -> Any:
        return self._grammar

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """Gives `nltk.Tree`s one by one. Raises ValueError for a word that the grammar lacks."""
        tokens = list(tokens)
        parse = self._parse(tokens)
        if self._translation is None:
            return map(Converter(True).tree, parse)
        return map(_BackTranslation(self._translation, tokens).tree,
                   parse.trees(features=self._translation.has_features))

    def count(self, tokens: Iterable[Any]) -> int | float:
        """The number of trees, without listing them."""
        return self._parse(list(tokens)).count

    def _parse(self, tokens: list[Any]) -> Parse:
        if self._translation is None:
            parse = self._parser.parse(tokens)
            _refuse([each.word for each in parse.unknown_words])
            return parse
        words = self._translation.words
        _refuse([token for token in tokens if token not in words])
        return self._parser.parse([words[token] for token in tokens])


def _refuse(missing: list[Any]) -> None:
    if missing:
        raise ValueError(f"the grammar lacks these words: {', '.join(map(repr, missing))}")
