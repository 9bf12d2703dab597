"""Holds ffddm-parse against NLTK's own chart parsers: the counts, and the root's SEM."""

import json
import re

from nltk.featstruct import TYPE, FeatureValueSet, FeatureValueTuple
from nltk.grammar import CFG, FeatureGrammar, is_nonterminal
from nltk.parse import ChartParser, FeatureChartParser
from nltk.sem import drt, logic

from programs import ProgramTest


class Peer:
    def __init__(self, text, plain=False):
        self.logic = drt.DrtParser() if "DRS(" in text else logic.LogicParser()
        if plain:
            self.grammar = CFG.fromstring(text)
            self.parser = ChartParser(self.grammar)
        else:
            self.grammar = FeatureGrammar.fromstring(text, logic_parser=self.logic)
            self.parser = FeatureChartParser(self.grammar)
        self.expansions = {}
        for production in self.grammar.productions():
            self.expansions.setdefault(self.name(production.lhs()), []).append(production.rhs())
        self.words = sorted({symbol for production in self.grammar.productions()
                             for symbol in production.rhs() if not is_nonterminal(symbol)})

    @staticmethod
    def name(category):
        return str(category[TYPE] if isinstance(category, dict) else category)

    def parse(self, sentence):
        return list(self.parser.parse(sentence.split()))

    def derive(self, rng, longest):
        """A sentence of the grammar without its features, or None if it grows too long."""
        words, stack = [], [self.grammar.start()]
        for _ in range(8 * longest):
            if not stack or len(words) > longest:
                break
            symbol = stack.pop()
            if not is_nonterminal(symbol):
                words.append(symbol)
            elif self.name(symbol) in self.expansions:
                stack.extend(reversed(rng.choice(self.expansions[self.name(symbol)])))
        return None if stack or len(words) > longest else words

    def sentences(self, rng, count, longest):
        """Most follow the categories. One in five has a word changed, added or left out."""
        found = set()
        for _ in range(10 * count):
            words = self.derive(rng, longest) if len(found) < count else None
            if words and rng.random() < 0.2:
                at = rng.randrange(len(words))
                words[at:at + rng.randrange(2)] = rng.choices(self.words, k=rng.randrange(2))
            if words:
                found.add(" ".join(words))
        return sorted(found)


def nameless(expression, names):
    """The text of an expression, with its variables numbered as they first occur or are bound."""
    def number(variable, scope):
        if variable in scope:
            return scope[variable]
        if re.fullmatch(r"[A-Za-z]\d*|[@?].*", variable.name):
            return names.setdefault(variable, f"free{len(names)}")
        return variable.name

    def bind(variables, scope):
        return scope | {variable: f"bound{next(counter)}" for variable in variables}

    def walk(part, scope):
        if isinstance(part, logic.AbstractVariableExpression):
            return number(part.variable, scope)
        if isinstance(part, drt.DRS):
            scope = bind(part.refs, scope)
            inner = part.conds + ([part.consequent] if part.consequent else [])
            return f"drs{len(part.refs)}/{len(part.conds)}{[walk(each, scope) for each in inner]}"
        if isinstance(part, logic.VariableBinderExpression):
            scope = bind([part.variable], scope)
        inner = part.visit(lambda each: walk(each, scope), list)
        if isinstance(part, (logic.AndExpression, logic.OrExpression)):
            return f" {part.getOp()} ".join(  # NLTK prints no brackets within a row of these.
                text if type(each) is type(part) else f"({text})"
                for each, text in zip((part.first, part.second), inner))
        return f"{type(part).__name__}({', '.join(inner)})"

    counter = iter(range(10**9))
    return walk(expression, {})


def their_value(value, names):
    if isinstance(value, logic.Expression):
        return nameless(value.simplify(), names)
    if isinstance(value, FeatureValueTuple):
        return [their_value(item, names) for item in value]
    if isinstance(value, FeatureValueSet):
        return sorted(their_value(item, names) for item in value)
    if isinstance(value, dict):
        return {name: their_value(value[name], names) for name in sorted(value)}
    return None if value is None or isinstance(value, logic.Variable) else str(value)


def our_value(value, names, parser):
    if isinstance(value, list):
        return [our_value(item, names, parser) for item in value]
    if not isinstance(value, dict):
        return value
    if "expression" in value:
        return nameless(parser.parse(value["expression"]), names)
    if "tag" in value:
        return our_value(value["value"], names, parser)
    return {name: our_value(value["features"][name], names, parser)
            for name in sorted(value["features"])}


def root_sem(tree):
    return tree["value"]["features"].get("SEM") if isinstance(tree["value"], dict) else None


class PeerTest(ProgramTest):
    maxDiff = None

    def results(self, grammar, sentences, *options):
        process = self.start("ffddm-parse", "-g", grammar, "--format", "json", *options)
        out, err = process.communicate("\n".join(sentences).encode(), 600)
        self.assertIn(process.returncode, (0, 1), err)
        results = [json.loads(line) for line in out.splitlines()]
        self.assertEqual(len(results), len(sentences))
        return results

    def check_against(self, peer, grammar, sentences, with_sem=True):
        """Checks the file and its import. Returns NLTK's counts."""
        self.ffddmc("import", grammar, "-o", "imported.ffddm")
        theirs = [peer.parse(sentence) for sentence in sentences]
        for form in (grammar, "imported.ffddm"):
            ours = self.results(form, sentences, *(["--all-trees"] if with_sem else []))
            self.assertEqual({result["sentence"]: (result["count"], len(trees))
                              for result, trees in zip(ours, theirs)
                              if result["count"] != str(len(trees))}, {}, "(ours, NLTK's)")
            for result, trees in zip(ours, theirs if with_sem else []):
                self.assertEqual(
                    sorted(repr(our_value(root_sem(t), {}, peer.logic)) for t in result["trees"]),
                    sorted(repr(their_value(t.label().get("SEM"), {})) for t in trees),
                    result["sentence"])
        return [len(trees) for trees in theirs]
