"""Trees and features as NLTK's objects."""

import functools
import re
from typing import Any

from nltk import Tree as NltkTree
from nltk.featstruct import (SLASH, TYPE, FeatDict, FeatureValueConcat, FeatureValueTuple,
                             FeatureValueUnion)
from nltk.grammar import FeatStructNonterminal
from nltk.sem import drt, logic

from ffddm._tree import Tree
from ffddm._values import Expression, Form, OneOf, OpenList, Structure, Unknown

_SPECIAL_FEATURES = {"*slash*": SLASH, "*type*": TYPE}
_SPECIAL_ATOMS = {"+": True, "-": False, "None": None}
# Grammars that were compiled by earlier releases have these, to tell productions apart.
_ADDED_FEATURE = re.compile(r".*-(known|present)")
_SUMS = {"nltk.concat": FeatureValueConcat, "nltk.union": FeatureValueUnion}
_BINDERS = {"logic.lambda": logic.LambdaExpression, "logic.exists": logic.ExistsExpression,
            "logic.all": logic.AllExpression, "logic.iota": logic.IotaExpression}
_CLASSES = {**_BINDERS, "logic.name": logic.VariableExpression,
            "logic.apply": logic.ApplicationExpression, "logic.not": logic.NegatedExpression,
            "logic.and": logic.AndExpression, "logic.or": logic.OrExpression,
            "logic.implies": logic.ImpExpression, "logic.iff": logic.IffExpression,
            "logic.equals": logic.EqualityExpression}
_CLASSES_WITH_BOXES = {
    **_CLASSES, "logic.name": drt.DrtVariableExpression, "logic.lambda": drt.DrtLambdaExpression,
    "logic.apply": drt.DrtApplicationExpression, "logic.not": drt.DrtNegatedExpression,
    "logic.or": drt.DrtOrExpression, "logic.equals": drt.DrtEqualityExpression,
    "logic.merge": drt.DrtConcatenation, "logic.proposition": drt.DrtProposition}


def _atom(name: str) -> Any:
    if re.fullmatch(r"0|-?[1-9][0-9]*", name):
        return int(name)
    if re.fullmatch(r"'.*'", name, re.DOTALL):
        return name[1:-1]
    return _SPECIAL_ATOMS.get(name, name)


def _has_box(form: Form) -> bool:
    return form[0] not in _CLASSES or any(map(_has_box, form[2]))


def _expression(form: Form, has_box: bool) -> Any:
    kind, name, forms = form
    if kind == "logic.drs":
        referents, conditions = forms[0][2], forms[1][2]
        return drt.DRS([logic.Variable(each[1]) for each in referents],
                       [_expression(each, has_box) for each in conditions])
    make = (_CLASSES_WITH_BOXES if has_box else _CLASSES)[kind]
    if kind == "logic.name":
        return make(logic.Variable(name))
    parts = [_expression(each, has_box) for each in forms]
    if kind in _BINDERS:
        return make(parts[0].variable, parts[1])
    if kind == "logic.implies" and getattr(parts[0], "consequent", False) is None:
        parts[0].consequent = parts[1]
        return parts[0]
    return make(parts[0]) if kind == "logic.not" else functools.reduce(make, parts)


class Converter:
    """Reads values as those of a compiled .fcfg file; see docs/nltk.md."""

    def __init__(self, features: bool, tree_class: Any = NltkTree) -> None:
        self._features = features
        self._tree_class = tree_class
        self._converted: dict[int, Any] = {}

    def tree(self, root: Tree) -> Any:
        def combine(node: Tree, children: list[Any]) -> Any:
            if node.word is not None:
                children = [node.form or node.word]
            if node.label is None:
                return children[0]
            return self._tree_class(self._category(node) if self._features else node.label,
                                    children)

        return root._fold(combine)

    def _category(self, node: Tree) -> Any:
        self._converted.clear()
        value = node.features
        category = self._structure(value, True) if isinstance(value, Structure) else FeatDict()
        result = FeatStructNonterminal(category)
        result[TYPE] = node.label
        return result

    def _structure(self, structure: Structure, is_category: bool) -> Any:
        result = FeatStructNonterminal() if is_category else FeatDict()
        if is_category:
            result[TYPE] = structure.types[0]
        for name, value in structure.items():
            if name == "*slash*" and isinstance(value, str):
                if value != "-":
                    result[SLASH] = FeatStructNonterminal({TYPE: value})
            elif not _ADDED_FEATURE.fullmatch(name):
                result[_SPECIAL_FEATURES.get(name, name)] = self._value(value, name)
        return result

    def _value(self, value: Any, feature: str) -> Any:
        if isinstance(value, Expression):
            return _expression(value._form, _has_box(value._form))
        if isinstance(value, str):
            return _atom(value)
        if id(value) not in self._converted:
            self._converted[id(value)] = self._compound(value, feature)
        return self._converted[id(value)]

    def _compound(self, value: Structure | list[Any] | OneOf | OpenList | Unknown,
                  feature: str) -> Any:
        if isinstance(value, Structure) and value.types[0] in _SUMS:
            return _SUMS[value.types[0]](self._value(value["items"], feature))
        if isinstance(value, Structure):
            return self._structure(value, feature == "*slash*")
        if isinstance(value, list):
            return FeatureValueTuple([self._value(item, feature) for item in value])
        if isinstance(value, OpenList):
            items = [self._value(item, feature) for item in value.items]
            rest = self._value(value.rest, feature)
            for item in reversed(items):
                rest = FeatDict(first=item, rest=rest)
            return rest
        # NLTK has no disjunction, so a choice is left open.
        return logic.Variable(f"?x{len(self._converted) + 1}")
