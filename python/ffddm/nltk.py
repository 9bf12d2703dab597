"""Stand-ins for NLTK's chart parsers, and for its functions that call them.

    >>> parser = ffddm.nltk.load_parser("file:my.fcfg")
    >>> for tree in parser.parse("dogs bark".split()):
    ...     print(tree.label()["SEM"])
"""

import math
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import nltk
from nltk.grammar import CFG, PCFG, FeatureGrammar
from nltk.parse import ParserI
from nltk.parse.chart import Chart
from nltk.parse.featurechart import FeatureChart
from nltk.sem import root_semrep
from nltk.tree import ProbabilisticTree

from ffddm import Diagnostic, LimitError, Parse, Parser, Tree, _core
from ffddm._from_nltk import Translation
from ffddm._nltk_chart import ChartFiller, Placed
from ffddm._nltk_edges import Edges
from ffddm._nltk_trees import Phrase, TreeMaker, phrases_of_chart, phrases_of_parse
from ffddm._nltk_viterbi import likeliest_tree
from ffddm._to_nltk import Converter

__all__ = ["ChartParser", "FeatureChartParser", "InsideChartParser", "ViterbiParser",
           "evaluate_sents", "interpret_sents", "load_parser", "parse_sents", "root_semrep"]


class ChartParser(ParserI):
    """Takes the place of `nltk.ChartParser`, and of `nltk.FeatureChartParser` too.

    The grammar is an `nltk.CFG`, an `nltk.grammar.FeatureGrammar` or an `ffddm.Grammar`. NLTK's
    strategies all find the same trees, so `strategy` and `use_agenda` change nothing. Unless a
    `chart_class` is given, an inner node has what the whole parse knows of it. The limits are those
    of `ffddm.Parser`.
    """

    def __init__(self, grammar: Any, strategy: Iterable[Any] | None = None, trace: int = 0,
                 trace_chart_width: int = 50, use_agenda: bool = True, chart_class: Any = None, *,
                 timeout: float | None = None, max_memory_mb: int | None = None) -> None:
        for rule in strategy or ():
            if not type(rule).__module__.startswith("nltk.parse."):
                raise ValueError(f"a strategy can only have NLTK's own rules, not {rule}")
        self._grammar = grammar
        self._trace = trace
        self._trace_chart_width = trace_chart_width
        self._chart_class = chart_class
        self._translation = Translation(grammar) if isinstance(grammar, CFG) else None
        if self._translation is not None:
            grammar = self._translation.grammar
        self._parser = Parser(grammar, timeout=timeout, max_memory_mb=max_memory_mb)
        self.warnings: list[Diagnostic] = grammar.warnings
        """What the compiler had to say. An NLTK grammar's lines are its productions."""
        for each in self.warnings:
            if "NLTK would evaluate" in each.message:
                warnings.warn(f"trees may be missing: {each}", stacklevel=2)

    def grammar(self) -> Any:
        return self._grammar

    def parse(self, tokens: Iterable[Any], tree_class: Any = nltk.Tree) -> Iterator[Any]:
        """Gives `nltk.Tree`s one by one. Raises ValueError for a word that the grammar lacks."""
        tokens = list(tokens)
        if self._chart_class not in (None, Chart, FeatureChart):
            return iter(self.chart_parse(tokens).parses(self._grammar.start(), tree_class))
        if self._trace:
            self.chart_parse(tokens)
        parse = self._parse(tokens)
        if self._translation is None:
            return map(Converter(True, tree_class).tree, parse)
        edges = Edges(self._translation)
        maker = TreeMaker(tree_class, self._translation.has_features and not self._chart_class)
        return map(maker.tree, self._phrases(parse, tokens, edges))

    def count(self, tokens: Iterable[Any]) -> int | float:
        """The number of trees, without listing them."""
        return self._parse(list(tokens)).count

    def chart_parse(self, tokens: Iterable[Any], trace: int | None = None) -> Any:
        """One of NLTK's charts, with the edges of its default strategy."""
        if self._translation is None:
            raise ValueError("a chart or a trace needs one of NLTK's grammar objects; "
                             "for an ffddm.Grammar, see Parse.explain")
        trace = self._trace if trace is None else trace
        return self._fill(list(tokens), Edges(self._translation), trace)[0]

    def _phrases(self, parse: Parse, tokens: list[Any], edges: Edges) -> Iterator[Phrase]:
        if parse.count != math.inf:
            return phrases_of_parse(parse, tokens, edges)
        try:
            placed = self._fill(tokens, edges, 0)[1]
        except LimitError:
            return phrases_of_parse(parse, tokens, edges)
        return (phrase for each in placed
                if each.edge.span() == (0, len(tokens)) and each.edge.is_complete()
                and edges.is_root(each.edge.lhs()) for phrase in phrases_of_chart(each, edges))

    def _fill(self, tokens: list[Any], edges: Edges, trace: int) -> tuple[Any, list[Placed]]:
        translation = edges.translation
        limits = self._parser._limits
        parser = _core.unfiltered_parser(translation.grammar._native, limits)
        words = [word.encode() for word in _words_of(tokens, translation)]
        parse = Parse(parser.parse_tokens(words), limits)
        chart = (self._chart_class or (FeatureChart if translation.has_features else Chart))(tokens)
        width = self._trace_chart_width // (len(tokens) + 1)

        def show(edge: Any) -> None:
            if trace:
                print(chart.pretty_format_edge(edge, width))

        if trace:
            print(chart.pretty_format_leaves(width))
        filler = ChartFiller(edges, chart, show)
        filler.fill(parse._native)
        return chart, list(filler.placed.values())

    def _parse(self, tokens: list[Any]) -> Parse:
        if self._translation is not None:
            return self._parser.parse(_words_of(tokens, self._translation))
        parse = self._parser.parse(tokens)
        _refuse([each.word for each in parse.unknown_words])
        return parse


class FeatureChartParser(ChartParser):
    """Takes the place of `nltk.FeatureChartParser`: a node has only what its own words say."""

    def __init__(self, grammar: Any, strategy: Iterable[Any] | None = None,
                 trace_chart_width: int = 20, chart_class: Any = FeatureChart,
                 **parser_args: Any) -> None:
        super().__init__(grammar, strategy, trace_chart_width=trace_chart_width,
                         chart_class=chart_class, **parser_args)


class _ProbabilisticParser(ParserI):
    def __init__(self, grammar: Any, productions: list[Any], trace: int, **limits: Any) -> None:
        self._grammar = grammar
        self._trace = trace
        self._translation = Translation(grammar, productions)
        self._parser = Parser(self._translation.grammar, **limits)

    def grammar(self) -> Any:
        return self._grammar

    def trace(self, trace: int = 2) -> None:
        """A trace is printed by NLTK's own parser, which then does the work."""
        self._trace = trace

    def _parse(self, tokens: list[Any]) -> Parse:
        self._grammar.check_coverage(tokens)
        return self._parser.parse(_words_of(tokens, self._translation))


class ViterbiParser(_ProbabilisticParser):
    """Takes the place of `nltk.ViterbiParser`, and like it makes no use of empty productions."""

    def __init__(self, grammar: Any, trace: int = 0, *, timeout: float | None = None,
                 max_memory_mb: int | None = None) -> None:
        used = [each for each in _productions_of(grammar) if each.rhs()]
        super().__init__(grammar, _likeliest_of_equal(used), trace, timeout=timeout,
                         max_memory_mb=max_memory_mb)

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """Gives the likeliest `ProbabilisticTree`, if there is any tree."""
        tokens = list(tokens)
        if self._trace:
            yield from nltk.ViterbiParser(self._grammar, self._trace).parse(tokens)
        elif parse := self._parse(tokens):
            phrases = _core.heaviest_phrases(parse._native, parse._limits)
            yield likeliest_tree(phrases, self._translation, tokens)


class InsideChartParser(_ProbabilisticParser):
    """Takes the place of `nltk.InsideChartParser`. It needs no beam, so it loses no tree to one."""

    def __init__(self, grammar: Any, beam_size: int = 0, trace: int = 0, *,
                 timeout: float | None = None, max_memory_mb: int | None = None) -> None:
        super().__init__(grammar, _likeliest_of_equal(_productions_of(grammar)), trace,
                         timeout=timeout, max_memory_mb=max_memory_mb)

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """Gives `ProbabilisticTree`s one by one, the likeliest first."""
        words = list(tokens)
        if self._trace:
            return iter(nltk.InsideChartParser(self._grammar, trace=self._trace).parse(words))

        def combine(node: Tree, parts: list[list[Any]]) -> list[Any]:
            children = words[node.start:node.end] if node.word is not None else sum(parts, [])
            if node.label is None:
                return children
            production = self._translation.productions[node.label]
            probability = math.prod((child.prob() for child in children
                                     if isinstance(child, ProbabilisticTree)),
                                    start=production.prob())
            return [ProbabilisticTree(production.lhs().symbol(), children, prob=probability)]

        return (tree._fold(combine)[0] for tree in self._parse(words).trees(features=False))


def _productions_of(grammar: Any) -> list[Any]:
    if not isinstance(grammar, PCFG):
        raise ValueError("the grammar must be an nltk.PCFG")
    return list(grammar.productions())


def _likeliest_of_equal(productions: list[Any]) -> list[Any]:
    kept: dict[Any, Any] = {}
    for each in productions:
        key = each.lhs(), each.rhs()
        if key not in kept or kept[key].prob() < each.prob():
            kept.pop(key, None)
            kept[key] = each
    return list(kept.values())


def _class_for(grammar: Any) -> type[ChartParser]:
    return FeatureChartParser if isinstance(grammar, FeatureGrammar) else ChartParser


def _words_of(tokens: list[Any], translation: Translation) -> list[str]:
    _refuse([token for token in tokens if token not in translation.words])
    return [translation.words[token] for token in tokens]


def _refuse(missing: list[Any]) -> None:
    if missing:
        raise ValueError(f"the grammar lacks these words: {', '.join(map(repr, missing))}")


def load_parser(grammar_url: str, trace: int = 0, parser: Any = None, chart_class: Any = None,
                beam_size: int = 0, **load_args: Any) -> Any:
    """As `nltk.load_parser`, but gives one of the parsers here unless `parser` names another."""

    def ours(grammar: Any, **arguments: Any) -> Any:
        if isinstance(grammar, PCFG):
            return InsideChartParser(grammar, **arguments)
        return _class_for(grammar)(grammar, **arguments)

    return nltk.load_parser(grammar_url, trace, parser or ours, chart_class, beam_size, **load_args)


def parse_sents(inputs: Iterable[str], grammar: Any, trace: int = 0) -> list[list[Any]]:
    """Each sentence's trees. The grammar is an object, or an address for `load_parser`."""
    parser = (load_parser(grammar, trace) if isinstance(grammar, str)
              else _class_for(grammar)(grammar))
    return [parser.parse_all(sentence.split()) for sentence in inputs]


def interpret_sents(inputs: Iterable[str], grammar: Any, semkey: str = "SEM",
                    trace: int = 0) -> list[list[tuple[Any, Any]]]:
    """Each sentence's trees, with their meanings."""
    return [[(tree, root_semrep(tree, semkey)) for tree in trees]
            for trees in parse_sents(inputs, grammar, trace)]


def evaluate_sents(inputs: Iterable[str], grammar: Any, model: Any, assignment: Any,
                   trace: int = 0) -> list[list[tuple[Any, Any, Any]]]:
    """Each sentence's trees, with their meanings and the values of those in the model."""
    return [[(tree, meaning, model.evaluate(str(meaning), assignment, trace=trace))
             for tree, meaning in readings] for readings in interpret_sents(inputs, grammar)]
