"""Trees and features as NLTK's objects."""

import re
from typing import Any

from nltk import Tree as NltkTree
from nltk.featstruct import SLASH, TYPE, FeatDict, FeatureValueTuple
from nltk.grammar import FeatStructNonterminal
from nltk.sem import drt, logic

from ffddm._tree import Tree
from ffddm._values import Expression, OneOf, OpenList, Structure, Unknown

_SPECIAL_FEATURES = {"*slash*": SLASH, "*type*": TYPE}
_SPECIAL_ATOMS = {"+": True, "-": False, "None": None}
# The compiler adds these, to tell apart productions that may come out the same.
_ADDED_FEATURE = re.compile(r".*-(known|present)")


class Converter:
    """Reads values as those of a compiled .fcfg file; see docs/nltk.md."""

    def __init__(self, features: bool) -> None:
        self._features = features
        self._converted: dict[int, Any] = {}

    def tree(self, root: Tree) -> Any:
        def combine(node: Tree, children: list[Any]) -> Any:
            if node.word is not None:
                children = [self.word(node)]
            if node.label is None:
                return children[0]
            return NltkTree(self._category(node) if self._features else self.label(node.label),
                            children)

        return root._fold(combine)

    def word(self, node: Tree) -> Any:
        return node.word

    def label(self, label: str) -> Any:
        return label

    def atom(self, name: str, feature: str) -> Any:
        if re.fullmatch(r"0|-?[1-9][0-9]*", name):
            return int(name)
        if re.fullmatch(r"'.*'", name, re.DOTALL):
            return name[1:-1]
        return _SPECIAL_ATOMS.get(name, name)

    def is_added(self, feature: str) -> bool:
        return _ADDED_FEATURE.fullmatch(feature) is not None

    def is_category(self, name: str) -> bool:
        """Whether a structure of this type within another was written with the type's name."""
        return False

    def sequence(self, items: list[Any], feature: str) -> Any:
        return FeatureValueTuple(items)

    def _category(self, node: Tree) -> Any:
        self._converted.clear()
        value = node.features
        category = self._structure(value, True) if isinstance(value, Structure) else FeatDict()
        result = FeatStructNonterminal(category)
        result[TYPE] = node.label
        return result

    def _structure(self, structure: Structure, is_category: bool) -> Any:
        is_category = is_category or self.is_category(structure.types[0])
        result = FeatStructNonterminal() if is_category else FeatDict()
        if is_category:
            result[TYPE] = structure.types[0]
        for name, value in structure.items():
            if name == "*slash*" and isinstance(value, str):
                if value != "-":
                    result[SLASH] = FeatStructNonterminal({TYPE: value})
            elif not self.is_added(name):
                result[_SPECIAL_FEATURES.get(name, name)] = self._value(value, name)
        return result

    def _value(self, value: Any, feature: str) -> Any:
        if isinstance(value, Expression):
            is_box = re.search(r"\(\[[^]]*\],\[", value)
            return (drt.DrtParser() if is_box else logic.LogicParser()).parse(value)
        if isinstance(value, str):
            return self.atom(value, feature)
        if id(value) not in self._converted:
            self._converted[id(value)] = self._compound(value, feature)
        return self._converted[id(value)]

    def _compound(self, value: Structure | list[Any] | OneOf | OpenList | Unknown,
                  feature: str) -> Any:
        if isinstance(value, Structure):
            return self._structure(value, feature == "*slash*")
        if isinstance(value, list):
            return self.sequence([self._value(item, feature) for item in value], feature)
        if isinstance(value, OpenList):
            items = [self._value(item, feature) for item in value.items]
            rest = self._value(value.rest, feature)
            for item in reversed(items):
                rest = FeatDict(first=item, rest=rest)
            return rest
        # NLTK has no disjunction, so a choice is left open.
        return logic.Variable(f"?x{len(self._converted) + 1}")
