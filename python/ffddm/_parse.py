"""Parsing, and what can be asked of a sentence's result."""

import decimal
import functools
import html
import itertools
import json
import math
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from ffddm import _core
from ffddm._arguments import check_range, choose, encode, limits
from ffddm._errors import Diagnostic, LimitError
from ffddm._grammar import Grammar
from ffddm._model import Model, check_grammar
from ffddm._tree import Tree
from ffddm._words import Token, native_tokens

_TREES_IN_A_NOTEBOOK = 3


def _to_count(digits: str) -> int | float:
    # `int` refuses a string of more than 4,300 digits.
    return math.inf if digits == "inf" else int(decimal.Decimal(digits))


@dataclass(frozen=True)
class UnknownWord:
    word: str
    suggestions: list[str]
    """Close words that the grammar has, best first."""


@dataclass(frozen=True)
class Completion:
    """What can come after the beginning of a sentence."""

    @dataclass(frozen=True)
    class Pattern:
        """A `deftoken`."""

        pattern: str
        label: str
        is_guess: bool

    @dataclass(frozen=True)
    class Ending:
        """A word that can take the place of the text `typed` at the prefix's end."""

        word: str
        typed: str

    words: list[str]
    """Sorted. These, `patterns` and `can_end` take the last word as finished."""
    patterns: list[Pattern]
    can_end: bool
    endings: list[Ending]
    """These take it as half typed. There are none if the prefix ends in white space."""
    is_half_typed: bool
    """There are endings, and the grammar has the last word only on a guess, or not at all."""
    has_more: bool
    """Lexical rules may make further words that fit, beyond those that are spelt out."""
    unknown_words: list[UnknownWord]


@dataclass(frozen=True)
class Choice:
    """Something that holds in some of a sentence's parses, but not in all.

    Positions count from 1, and `last` is included. `accept` and `reject` are for `Parse.narrow`.
    """

    kind: Literal["entry", "governor", "span"]
    position: int
    last: int
    word: str
    label: str
    entry: int
    features: dict[str, str]
    governor: int
    governor_word: str
    relation: str
    count: int | float
    accept: str
    reject: str
    stem: str = ""
    rules: list[str] = field(default_factory=list)
    """For a word that lexical rules have made of `stem`: those rules, the innermost first."""
    probability: float | None = None
    """If there are weights or a model: the share of these parses in the weight of all."""


@dataclass(frozen=True)
class Explanation:
    """Why a sentence has no parse. `str` tells it; the dicts are those of the JSON output."""

    misses: list[dict[str, Any]]
    cover: list[dict[str, Any]]
    phrases: list[dict[str, Any]] = field(repr=False)
    notes: list[str]
    _text: str = field(repr=False, compare=False)
    words: list[str] = field(default_factory=list)
    """Why the lexical rules do not make a word that is unknown or guessed."""

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


@dataclass(frozen=True)
class _Request:
    """All that it takes to make a Parse again."""

    grammar: Grammar
    options: dict[str, Any]
    sentence: str | list[str | Token]
    constraints: tuple[str, ...] = ()

    def run(self) -> "Parse":
        parse = Parser(self.grammar, **self.options).parse(self.sentence)
        return functools.reduce(Parse.narrow, self.constraints, parse)


class _Summary(NamedTuple):
    sentence: str
    tokens: list[str]
    digits: str
    unknown_words: list[tuple[str, list[str]]]
    guessed_words: list[tuple[str, list[str]]]


class Parse:
    """All the parses of a sentence, packed. It is true if there are any, and iterates over them.

    A pickled one has the grammar and the count, and parses again when first asked for more.
    """

    def __init__(self, native: _core.Parse, native_limits: _core.Limits,
                 request: _Request | None = None) -> None:
        """Not for users: see `Parser.parse`."""
        status = native.status()
        self._native = native
        self._limits = native_limits
        self._request = request
        if status == "limit":
            error = LimitError(native.limit())
            error._trees = self.trees
            raise error
        self.status: Literal["parsed", "no-parse", "unknown-word"] = status
        self.removed_by: str | None = None
        """After `narrow`: which constraint removed the last parse, if one did."""
        self.warnings = [Diagnostic("warning", "", 0, 0, message, f"warning: {message}")
                         for message in native.warnings()]
        """What was passed over in AMPLE's analyses; after `narrow`, about its constraints."""

    @functools.cached_property
    def _native(self) -> _core.Parse:
        assert self._request
        return self._request.run()._native

    @functools.cached_property
    def _summary(self) -> _Summary:
        native = self._native
        return _Summary(native.sentence(), native.tokens(), native.count(), native.unknown_words(),
                        native.guessed_words())

    @property
    def sentence(self) -> str:
        return self._summary.sentence

    @property
    def tokens(self) -> list[str]:
        return list(self._summary.tokens)

    @functools.cached_property
    def count(self) -> int | float:
        """An exact int of any size, or `math.inf`."""
        return _to_count(self._summary.digits)

    @property
    def unknown_words(self) -> list[UnknownWord]:
        return [UnknownWord(word, list(near)) for word, near in self._summary.unknown_words]

    @property
    def guessed_words(self) -> list[UnknownWord]:
        """The words for which the grammar had only its `:unknown` patterns."""
        return [UnknownWord(word, list(near)) for word, near in self._summary.guessed_words]

    def disambiguated(self) -> str:
        """The records of AMPLE's words, with only the analyses that some parse uses."""
        return self._native.disambiguated()

    def trees(self, *, features: bool = True) -> Iterator[Tree]:
        """Unpacks one tree at a time, heaviest then smallest first; faster without `features`."""
        return self._trees(features, False)

    def best(self, n: int = 1, *, features: bool = True) -> list[Tree]:
        """The first `n` trees, each with its `log_weight` and `probability`."""
        check_range("n", n, 0, 2**32)
        return list(itertools.islice(self._trees(features, True), n))

    def _trees(self, features: bool, weights: bool) -> Iterator[Tree]:
        for native in iter(self._native.trees(features, weights, self._limits).next, None):
            yield Tree(native, 0)

    def explain(self) -> Explanation:
        """For the status `no-parse`, or `unknown-word` in a grammar with lexical rules.

        Raises ValueError otherwise, or if it is constraints that left no parse.
        """
        text, written = self._native.explain(self._limits)
        data = json.loads(written)
        return Explanation(data["misses"], data["cover"], data["phrases"], data["notes"], text,
                           data.get("words", []))

    def choices(self) -> list[Choice]:
        """What is still ambiguous, with the number of parses behind each choice."""
        return [Choice(count=_to_count(each.pop("count")), **each)
                for each in self._native.choices(self._limits)]

    def narrow(self, constraints: str) -> "Parse":
        """A new Parse, of just the parses that satisfy the constraints. Raises InputError."""
        native, removed_by, warnings = self._native.narrow(encode("constraints", constraints),
                                                           self._limits)
        narrowed = Parse(native, self._limits, self._request and replace(
            self._request, constraints=(*self._request.constraints, constraints)))
        narrowed.removed_by = removed_by or self.removed_by
        narrowed.warnings = warnings
        return narrowed

    def __iter__(self) -> Iterator[Tree]:
        return self.trees()

    def __bool__(self) -> bool:
        return self.status == "parsed"

    def __repr__(self) -> str:
        return f"<ffddm.Parse: {self._verdict()}: {self.sentence}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name)
                for name in ("status", "removed_by", "warnings", "_request", "_summary")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        options = state["_request"].options
        self._limits = limits(options["timeout"], options["max_memory_mb"])

    def _verdict(self) -> str:
        if self.status == "unknown-word":
            return "unknown " + ", ".join(repr(each.word) for each in self.unknown_words)
        count = self._summary.digits
        return f"{count} parse{'' if count == '1' else 's'}"

    def _repr_html_(self) -> str:
        trees = "".join(tree.to_svg() for tree in itertools.islice(self, _TREES_IN_A_NOTEBOOK))
        shown = f" (the first {_TREES_IN_A_NOTEBOOK})" if self.count > _TREES_IN_A_NOTEBOOK else ""
        return f"<p>{html.escape(f'{self._verdict()}{shown}: {self.sentence}')}</p>{trees}"


class Parser:
    """Parses with a grammar, and keeps a cache that makes later sentences faster.

    Threads that share a parser take turns; those with one each run at once. The limits hold for
    each sentence, and again for each tree and for each other call on its result. `tokens` says how
    a sentence that is given as text is split, and `guess` whether `:unknown` patterns are used.
    A `model` ranks the trees; it must have been loaded or trained for this very grammar.
    """

    def __init__(self, grammar: Grammar, *, solver: Literal["cp", "cu"] = "cp",
                 tokens: Literal["forgiving", "exact", "characters"] = "forgiving",
                 guess: bool = True, timeout: float | None = None,
                 max_memory_mb: int | None = None, model: Model | None = None) -> None:
        if model is not None and not isinstance(model, Model):
            raise TypeError(f"model must be an ffddm.Model, not {type(model).__name__}")
        self._grammar = grammar
        self._options = {"solver": solver, "tokens": tokens, "guess": guess, "timeout": timeout,
                         "max_memory_mb": max_memory_mb, "model": model}
        self._limits = limits(timeout, max_memory_mb)
        self._native = _core.Parser(check_grammar(grammar), _core.ParserOptions(
            choose("solver", solver, _core.Method.__members__), self._limits,
            choose("tokens", tokens, _core.Tokens.__members__), guess,
            model._native if model else None))
        self._turn = threading.Lock()

    @property
    def grammar(self) -> Grammar:
        return self._grammar

    def parse(self, sentence: str | Iterable[str | Token]) -> Parse:
        """Parses text, or tokens that are each a word just as the grammar spells it.

        A `Token` brings an analyser's lemmas and tags. Raises LimitError, after which the parser
        can still be used.
        """
        given: str | list[str | Token]
        given = sentence if isinstance(sentence, str) else list(sentence)
        with self._turn:
            native = self._parse(given)
        return Parse(native, self._limits, _Request(self._grammar, self._options, given))

    def _parse(self, given: str | list[str | Token]) -> _core.Parse:
        if isinstance(given, str):
            return self._native.parse(given.encode())
        if any(isinstance(token, Token) for token in given):
            return _core.parse_analysed(self._native, native_tokens(given))
        return self._native.parse_tokens(
            [encode("a token", token) for token in given if not isinstance(token, Token)])

    def complete(self, prefix: str) -> Completion:
        """The words that can come next, and the endings of a half-typed one. Raises LimitError."""
        text = encode("prefix", prefix)
        with self._turn:
            words, patterns, can_end, endings, is_half_typed, has_more, unknown = _core.complete(
                self._native, text)
        return Completion(words, [Completion.Pattern(*each) for each in patterns], can_end,
                          [Completion.Ending(*each) for each in endings], is_half_typed, has_more,
                          [UnknownWord(*each) for each in unknown])

    def __reduce__(self) -> tuple[Callable[..., "Parser"], tuple[Grammar]]:
        return functools.partial(Parser, **self._options), (self._grammar,)
