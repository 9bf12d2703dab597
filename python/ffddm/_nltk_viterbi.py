"""Chooses among the heaviest trees as NLTK's ViterbiParser does, down to its rounding."""

from collections import defaultdict
from typing import Any

from nltk.grammar import is_nonterminal
from nltk.tree import ProbabilisticTree

from ffddm._from_nltk import Translation


def likeliest_tree(phrases: list[tuple[str, list[int]]], translation: Translation,
                   tokens: list[Any]) -> Any:
    """Each phrase is a production's label, and the positions between and around its daughters.

    NLTK tries the productions in order and the shorter daughters first, on what it had before the
    round began, and keeps a tree until one is strictly likelier.
    """
    by_span = defaultdict(list)
    for label, points in phrases:
        by_span[points[0], points[-1]].append(
            (int(label[1:]), points, translation.productions[label]))
    best: dict[tuple[int, int, Any], Any] = {}
    for span in sorted(by_span, key=lambda each: each[1] - each[0]):
        ways = sorted(by_span[span], key=lambda each: each[:2])
        has_changed = True
        while has_changed:
            has_changed = False
            for production, children in [
                    (production, [best.get((start, end, symbol)) if is_nonterminal(symbol)
                                  else tokens[start]
                                  for symbol, start, end
                                  in zip(production.rhs(), points, points[1:])])
                    for _, points, production in ways]:
                has_changed |= _offer(production, children, span, best)
    return best[0, len(tokens), translation.source.start()]


def _offer(production: Any, children: list[Any], span: tuple[int, int],
           best: dict[tuple[int, int, Any], Any]) -> bool:
    probability = production.prob()
    for symbol, child in zip(production.rhs(), children):
        if is_nonterminal(symbol):
            if child is None:
                return False
            probability *= child.prob()
    key = *span, production.lhs()
    if key in best and best[key].prob() >= probability:
        return False
    best[key] = ProbabilisticTree(production.lhs().symbol(), children, prob=probability)
    return True
