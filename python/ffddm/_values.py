"""The values of features. An atom is a `str` and a list a `list`; the other kinds are here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

Form = tuple[str, str, list[Any]]
"""An expression's type, its name if it is one, and the forms of its parts."""


class Structure(dict[str, Any]):
    """A dict of features, without those of which nothing is known."""

    def __init__(self, features: Mapping[str, Any], types: Iterable[str]) -> None:
        super().__init__(features)
        self.types = tuple(types)
        """The most specific type; several while the structure may have any of them."""


class Expression(str):
    """A logic expression, reduced, in NLTK's notation."""

    _form: Form


class Unknown:
    """Any value. Places that must have the same value hold the same object."""

    def __repr__(self) -> str:
        return "Unknown()"


@dataclass(frozen=True)
class OneOf:
    """One of these values."""

    values: list[Any]


@dataclass(frozen=True)
class OpenList:
    """A list of which only the first items are known."""

    items: list[Any]
    rest: Any


@dataclass(frozen=True)
class Alternative:
    """A value for each of a constraint's arguments, and what else must then hold."""

    values: list[Any]
    constraints: list["OpenConstraint"]


@dataclass(frozen=True)
class OpenConstraint:
    """What still ties several values together: a disjunction, or a call of a recursive macro.

    A difference has the macro "!=", and two arguments.
    """

    macro: str | None
    arguments: list[Any]
    alternatives: list[Alternative]
    more_alternatives: bool
