"""Reads SimpleMRS, and compares two MRSs whatever their variables are called."""

import re
from collections import Counter

TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|<-?\d+:-?\d+>|[\[\]<>]|[^\s\[\]<>]+')

Fact = tuple[str, tuple[str, ...]]


class Mrs:
    """A bag of facts, each a label and some variables. Character positions are left out."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.facts: list[Fact] = []
        self.properties: dict[str, dict[str, str]] = {}
        self._tokens: list[str] = [each for each in reversed(TOKEN.findall(text))
                                   if not re.fullmatch("<.+>", each)]
        self._expect("[")
        while (part := self._tokens.pop()) != "]":
            if part in ("LTOP:", "INDEX:"):
                self.facts.append((part, (self._variable(),)))
                continue
            self._expect("<")
            while self._tokens[-1] != ">":
                self.facts.append(self._relation() if part == "RELS:" else self._constraint(part))
            self._expect(">")
        if self._tokens:
            raise ValueError(f"something follows the MRS: {text}")

    def _expect(self, token: str) -> None:
        if self._tokens.pop() != token:
            raise ValueError(f"expected {token} in {self.text}")

    def _variable(self) -> str:
        name = self._tokens.pop()
        properties = self.properties.setdefault(name, {"": name.rstrip("0123456789")})
        if self._tokens[-1] == "[":
            del self._tokens[-2:]
            while (feature := self._tokens.pop()) != "]":
                properties[feature.removesuffix(":")] = self._tokens.pop()
        return name

    def _relation(self) -> Fact:
        self._expect("[")
        predicate, constants, roles = self._tokens.pop(), {}, {}
        while (role := self._tokens.pop()) != "]":
            if self._tokens[-1].startswith('"'):
                constants[role] = self._tokens.pop()
            else:
                roles[role] = self._variable()
        return (repr((predicate, sorted(constants.items()), sorted(roles))),
                tuple(roles[role] for role in sorted(roles)))

    def _constraint(self, part: str) -> Fact:
        left, name, right = self._variable(), self._tokens.pop(), self._variable()
        return f"{part} {name}", (left, right)

    def _described(self) -> list[Fact]:
        return [(repr((label, [sorted(self.properties[each].items()) for each in variables])),
                 variables) for label, variables in self.facts]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mrs):
            return NotImplemented
        ours, theirs = self._described(), other._described()
        return (Counter(label for label, _ in ours) == Counter(label for label, _ in theirs)
                and _match(ours, theirs, frozenset()))

    def __repr__(self) -> str:
        return self.text


def _match(ours: list[Fact], theirs: list[Fact], pairs: frozenset[tuple[str, str]]) -> bool:
    """Whether the pairs of variables extend to a renaming that turns our facts into theirs."""
    if not ours:
        return True
    named = {name for name, _ in pairs}
    (label, variables), *rest = sorted(ours, key=lambda fact: -len(named.intersection(fact[1])))
    for place, (other_label, others) in enumerate(theirs):
        if label != other_label:
            continue
        more = pairs | set(zip(variables, others))
        if (len(more) == len({a for a, _ in more}) == len({b for _, b in more})
                and _match(rest, theirs[:place] + theirs[place + 1:], more)):
            return True
    return False
