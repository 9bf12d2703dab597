"""The values of the phrases that the engine has found, worked out by NLTK's own unification.

No value is converted or printed on its way back, so each is just what NLTK would give.
"""

import copy
import itertools
from collections.abc import Iterator
from typing import Any

from nltk.featstruct import TYPE, FeatList, FeatStruct, find_variables, unify
from nltk.grammar import is_nonterminal
from nltk.parse.chart import TreeEdge
from nltk.parse.featurechart import FeatureTreeEdge
from nltk.sem.logic import Expression, Variable, VariableExpression

from ffddm._from_nltk import Translation

Edge = Any
"""One of NLTK's edges. Those made here have no span, and equal ones are the same object."""


class Edges:
    """Moves the dots of productions, and remembers the results."""

    def __init__(self, translation: Translation) -> None:
        self.translation = translation
        self._edges: dict[Edge, Edge] = {}
        self._begun: dict[str, Edge] = {}
        self._productions: dict[int, Any] = {}
        self._moves: dict[tuple[int, int], tuple[Edge | None, Any]] = {}
        self._variables: dict[int, set[str]] = {}

    def begin(self, label: str) -> Edge:
        if label not in self._begun:
            production = self.translation.productions[label]
            kind = FeatureTreeEdge if self.translation.has_features else TreeEdge
            self._begun[label] = self._keep(kind.from_production(production, 0), production)
        return self._begun[label]

    def production_of(self, edge: Edge) -> Any:
        return self._productions[id(edge)]

    def advance(self, edge: Edge, found: Any) -> Edge | None:
        """Over a word or a phrase's category. None if NLTK refuses it."""
        key = id(edge), id(found)
        if key not in self._moves:
            moved = self._move(edge, found)
            if moved is not None:
                moved = self._keep(moved, self.production_of(edge))
            # `found` is kept so that no other object gets its id.
            self._moves[key] = moved, found
        return self._moves[key][0]

    def is_root(self, category: Any) -> bool:
        start = self.translation.source.start()
        if not self.translation.has_features:
            return bool(category == start)
        return category[TYPE] == start[TYPE] and unify(category, start) is not None

    def _keep(self, edge: Edge, production: Any) -> Edge:
        edge = self._edges.setdefault(edge, edge)
        self._productions.setdefault(id(edge), production)
        return edge

    def _move(self, edge: Edge, found: Any) -> Edge | None:
        if not self.translation.has_features:
            return edge.move_dot_forward(0)
        bindings = edge.bindings()
        if is_nonterminal(edge.nextsym()):
            found = self._rename(found, edge)
            if unify(edge.nextsym(), found, bindings, rename_vars=False) is None:
                return None
        try:
            return edge.move_dot_forward(0, bindings)
        except ValueError:
            symbols = [_with_names(each, bindings) for each in (edge.lhs(), *edge.rhs())]
            return FeatureTreeEdge((0, 0), symbols[0], symbols[1:], edge.dot() + 1, bindings)

    def _rename(self, found: Any, edge: Edge) -> Any:
        if not found.variables():
            return found
        renamed: dict[Any, Any] = {}
        apart = found.rename_variables(used_vars=edge.variables(), new_vars=renamed)
        if edge.dot() > 0:
            return apart
        # NLTK renames a first daughter anew for each production that it tries, which decides
        # whether a free `x` ends up as `x2` or as `x3`.
        names = [each.name for each in renamed]
        for production in self.translation.source.productions(rhs=found):
            names = list(_fresh_names(names, self._variables_of(production)))
            if production is self.production_of(edge):
                return found.rename_variables(new_vars=dict(zip(renamed, map(Variable, names))))
        return apart

    def _variables_of(self, production: Any) -> set[str]:
        if id(production) not in self._variables:
            variables = find_variables((production.lhs(), *production.rhs()), FeatStruct)
            self._variables[id(production)] = {each.name for each in variables}
        return self._variables[id(production)]


def _fresh_names(names: list[str], others: set[str]) -> Iterator[str]:
    used = others.union(names)
    for name in names:
        stem = name.rstrip("0123456789") or "?"
        fresh = next(each for n in itertools.count(2) if (each := f"{stem}{n}") not in used)
        used.add(fresh)
        yield fresh


def _with_names(symbol: Any, bindings: dict[Any, Any]) -> Any:
    """NLTK cannot put a string or a number into an expression. Here it becomes a name."""
    if not isinstance(symbol, FeatStruct):
        return symbol
    names = {variable: VariableExpression(Variable(str(value)))
             if isinstance(value, (str, int)) else value for variable, value in bindings.items()}
    symbol = copy.deepcopy(symbol)
    for part in list(symbol.walk()):
        for key, value in list(part.items() if isinstance(part, dict) else enumerate(part)):
            if isinstance(value, Expression):
                part[key] = value.substitute_bindings(names)
    return symbol


def inform_daughters(production: Any, mother: Any, daughters: list[Any]) -> list[Any]:
    """Adds to the daughters' categories what their mother and their sisters know of them."""
    found = FeatList()
    used: set[Any] = set()
    for each in (*daughters, mother):
        found.append(each.rename_variables(vars=used, used_vars=used))
        used |= {variable for variable in found[-1].variables() if variable.name.startswith("?")}
    wanted = FeatList([each.copy() for each in (*production.rhs(), production.lhs())
                       if is_nonterminal(each)])
    # What differs is an expression or a sum, which `found` has worked out already.
    known = unify(found, wanted, fail=lambda ours, _theirs, _path: ours)
    for daughter, informed in zip(daughters, known):
        for name, value in list(informed.items()):
            if isinstance(value, Variable) and name not in daughter:
                del informed[name]
    return list(known)[:-1]
