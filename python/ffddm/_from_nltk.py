"""Compiles NLTK's grammar objects. They go to the compiler as structures, and never as text."""

import dataclasses
import re
from collections.abc import Iterable
from typing import Any

from nltk import featstruct
from nltk.featstruct import SLASH, TYPE
from nltk.grammar import FeatureGrammar, is_nonterminal
from nltk.sem import drt, logic

from ffddm import _core
from ffddm._errors import Diagnostic, InputError
from ffddm._grammar import Grammar

Object = tuple[str, str, list[tuple[str, Any]]]
"""A kind, a name, and the parts with their features."""

_SEQUENCES = {featstruct.FeatureValueTuple: "nltk.tuple",
              featstruct.FeatureValueConcat: "nltk.concat",
              featstruct.FeatureValueSet: "nltk.set",
              featstruct.FeatureValueUnion: "nltk.union"}
_BINDERS = {logic.LambdaExpression: "logic.lambda", logic.ExistsExpression: "logic.exists",
            logic.AllExpression: "logic.all", logic.IotaExpression: "logic.iota"}
_CONNECTIVES = {logic.AndExpression: "logic.and", logic.OrExpression: "logic.or",
                logic.ImpExpression: "logic.implies", logic.IffExpression: "logic.iff",
                logic.EqualityExpression: "logic.equals", drt.DrtConcatenation: "logic.merge"}


def _atom(name: str) -> Object:
    return "atom", name, []


def _term(kind: str, parts: Iterable[Object]) -> Object:
    return kind, "", [("", part) for part in parts]


def _kind_of(value: Any, kinds: dict[Any, str]) -> str | None:
    return next((kind for each, kind in kinds.items() if isinstance(value, each)), None)


def _expression(value: Any) -> Object:
    if isinstance(value, logic.Variable):
        return _atom(value.name)
    if isinstance(value, logic.AbstractVariableExpression):
        return _atom(value.variable.name)
    if isinstance(value, logic.ApplicationExpression):
        kind, parts = "logic.apply", [value.function, value.argument]
    elif isinstance(value, logic.NegatedExpression):
        kind, parts = "logic.not", [value.term]
    elif isinstance(value, drt.DrtProposition):
        kind, parts = "logic.proposition", [value.variable, value.drs]
    elif isinstance(value, drt.DRS):
        kind, parts = "logic.drs", [value.refs, value.conds]
    elif isinstance(value, (list, tuple)):
        kind, parts = "nltk.tuple", list(value)
    elif binder := _kind_of(value, _BINDERS):
        kind, parts = binder, [value.variable, value.term]
    elif connective := _kind_of(value, _CONNECTIVES):
        kind, parts = connective, [value.first, value.second]
    else:
        raise ValueError(f"an expression of the class {type(value).__name__} is not supported")
    term = _term(kind, map(_expression, parts))
    consequent = getattr(value, "consequent", None)
    return term if consequent is None else _term("logic.implies", [term, _expression(consequent)])


class _Names(dict[Any, str]):
    """A name for each object, which is the same just for those that Python finds equal."""

    def __missing__(self, value: Any) -> str:
        is_plain = isinstance(value, str) and re.fullmatch(r"[A-Za-z]\w*", value, re.ASCII)
        name = self[value] = str(value) if is_plain else f"name.{len(self)}"
        return name


class _Category:
    """Writes one symbol of a feature grammar's production."""

    def __init__(self, names: _Names, place: int) -> None:
        self._names = names
        self._place = place
        self._tags: dict[int, str] = {}
        self._shared: set[int] = set()
        self._written: set[int] = set()

    def write(self, category: Any) -> Object:
        if not isinstance(category, featstruct.FeatDict) or TYPE not in category:
            raise ValueError("a category needs a name")
        self._survey(category, ())
        return self._value(category)

    def _survey(self, value: Any, above: tuple[int, ...]) -> None:
        if not isinstance(value, featstruct.FeatStruct):
            return
        if id(value) in above:
            raise ValueError("a structure that contains itself is not supported")
        if id(value) in self._tags:
            self._shared.add(id(value))
            return
        self._tags[id(value)] = f"#{self._place}.{len(self._tags)}"
        for inner in value.values() if isinstance(value, dict) else value:
            self._survey(inner, (*above, id(value)))

    def _value(self, value: Any) -> Object:
        if isinstance(value, featstruct.FeatStruct):
            return self._structure(value)
        if isinstance(value, logic.Variable):
            return "variable", value.name.removeprefix("?"), []
        if isinstance(value, logic.AbstractVariableExpression):
            return _term("logic.name", [_expression(value)])
        if isinstance(value, logic.Expression):
            return _expression(value)
        if isinstance(value, featstruct.CustomFeatureValue):
            raise ValueError(f"{type(value).__name__} has its own way to unify")
        if kind := _kind_of(value, _SEQUENCES):
            return _term(kind, map(self._value, value))
        return _atom(self._names[value])

    def _structure(self, value: Any) -> Object:
        tag = self._tags[id(value)] if id(value) in self._shared else ""
        if tag and id(value) in self._written:
            return "variable", tag, []
        self._written.add(id(value))
        if isinstance(value, list):
            return "list", tag, [(str(i), self._value(item)) for i, item in enumerate(value)]
        features = sorted(value.items(), key=lambda each: bool(each[0] != TYPE))
        return "structure", tag, [(self._feature(name, inner), self._value(inner))
                                  for name, inner in features
                                  if name != SLASH or inner is not False]

    def _feature(self, name: Any, value: Any) -> str:
        if name == SLASH and not isinstance(value, featstruct.FeatDict):
            raise ValueError("what follows a slash must be a category")
        if name in (TYPE, SLASH):
            return repr(name)
        if not isinstance(name, str) and (type(name) is not featstruct.Feature
                                          or name.default is not None):
            raise ValueError(f"the feature {name} has its own way to unify")
        return self._names[name]


class Translation:
    """An `nltk.CFG` or a `FeatureGrammar`, compiled. Nodes are labelled by their productions."""

    def __init__(self, source: Any, weighted: list[Any] | None = None) -> None:
        """`weighted` are those productions of a `PCFG` that are to be used, with their weights."""
        given = source.productions() if weighted is None else weighted
        self.source = source
        self.has_features = isinstance(source, FeatureGrammar)
        self.productions = {f"p{i}": each for i, each in enumerate(given)}
        self.words: dict[Any, str] = {}
        """What the compiled grammar has for each word, which may be any object at all."""
        names = _Names()
        productions = [self._symbols(each, [each.lhs(), *each.rhs()], names) for each in given]
        [start] = self._symbols(source.start(), [source.start()], names)
        try:
            native, warnings = _core.compile_objects(start, productions,
                                                     [each.prob() for each in weighted or ()])
        except InputError as error:
            raise InputError(map(self._locate, error.diagnostics)) from None
        self.grammar = Grammar._of((native, [self._locate(each) for each in warnings]))

    def _symbols(self, whole: Any, symbols: list[Any], names: _Names) -> list[Object]:
        try:
            return [self._symbol(each, place, names) for place, each in enumerate(symbols)]
        except ValueError as error:
            message = f"cannot use {whole}: {error}"
            raise InputError([Diagnostic("error", "<grammar>", 0, 0, message, message)]) from None

    def _symbol(self, symbol: Any, place: int, names: _Names) -> Object:
        if not is_nonterminal(symbol):
            return _atom(self.words.setdefault(symbol, f"w{len(self.words)}"))
        if self.has_features:
            return _Category(names, place).write(symbol)
        return "structure", "", [("*type*", _atom(names[symbol.symbol()]))]

    def _locate(self, diagnostic: Diagnostic) -> Diagnostic:
        """Its line is the number of a production, from 1; the start comes after the last."""
        text = f"{diagnostic.severity}: {diagnostic.message}"
        if diagnostic.line:
            start = f"%start {self.source.start()!r}"
            text += f"\n    {self.productions.get(f'p{diagnostic.line - 1}', start)}"
        return dataclasses.replace(diagnostic, column=0, _text=text)
