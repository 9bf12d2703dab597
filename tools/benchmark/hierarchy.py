"""A grammar with one hierarchy of any size, whose signs have over 2,000 nodes, from a fixed seed.

Half of the types are sorts, and every fifth of them has two parents. The others are lexical types,
each with a constraint on one node. A sign is three trees of nodes, which the constraints of their
types spell out. The one rule unifies its daughters' first trees, and keeps the daughters.
"""

import random
from collections.abc import Iterator

from .generated import catalan
from .suite import Case

DEPTH = 5
TREES = ("shared", "opening", "closing")
BRANCHES = ("left", "middle", "right")
# Each node of a tree has a sort for its value.
NODES = 2 * len(TREES) * sum(len(BRANCHES) ** level for level in range(DEPTH + 1))
WORDS = 1000

FRAME = f"""
(deftype top)
(deftype sort0 :isa top)
(deftype level0 :isa top value)
(defconstraint level0 (n) (<n value> = sort0))
(deftype sign :isa top {" ".join(TREES)})
(defconstraint sign (s) ({" ".join(f"<s {tree}> = [level{DEPTH}]" for tree in TREES)}))
(deftype lexical0 :isa sign)
(deftype phrase :isa sign args)
(defrule pair (x -> a b)
  (<x> = [phrase shared: <a shared> opening: <a opening> closing: <b closing> args: (list <a> <b>)]
   <a shared> = <b shared>))
"""


def levels() -> Iterator[str]:
    for level in range(1, DEPTH + 1):
        features = [f"{branch}{level}" for branch in BRANCHES]
        yield f"(deftype level{level} :isa level0 {' '.join(features)})"
        values = " ".join(f"<n {feature}> = [level{level - 1}]" for feature in features)
        yield f"(defconstraint level{level} (n) ({values}))"


def sort_above(number: int) -> int:
    return (number - 1) // 4


def sorts(count: int) -> Iterator[str]:
    for number in range(1, count):
        parent = sort_above(number)
        second = f" sort{parent - 1}" if number % 5 == 0 and parent > 1 else ""
        yield f"(deftype sort{number} :isa (sort{parent}{second}))"


def lexical_types(count: int, chance: random.Random) -> Iterator[str]:
    """All that is said of one path holds of one sort, so that any words agree."""
    goals: dict[str, int] = {}
    for number in range(1, count):
        steps = [f"{chance.choice(BRANCHES)}{level}"
                 for level in range(DEPTH, chance.randrange(DEPTH), -1)]
        path = " ".join([chance.choice(TREES), *steps])
        sort = goals.setdefault(path, chance.randrange(count // 2, count))
        for _ in range(chance.randrange(3)):
            sort = sort_above(sort)
        yield f"(deftype lexical{number} :isa lexical{(number - 1) // 8})"
        yield f"(defconstraint lexical{number} (w) (<w {path} value> = sort{sort}))"


def grammar(types: int) -> Iterator[str]:
    chance = random.Random(0)
    yield FRAME
    yield from levels()
    yield from sorts(types // 2)
    yield from lexical_types(types // 2, chance)
    for word in range(WORDS):
        yield f"(defword w{word} (w) (<w> = [lexical{chance.randrange(types // 2)}]))"


def sentence(length: int) -> Case:
    words = random.Random(length).sample(range(WORDS), length)
    return Case(" ".join(f"w{word}" for word in words), str(catalan(length - 1)))
