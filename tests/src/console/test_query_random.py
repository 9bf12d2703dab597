"""ffddmc query against SWI-Prolog with the occurs check, on random pure programs."""

import collections
import os
import random
import re
import subprocess
from pathlib import Path

from programs import ProgramTest

SEED = int(os.environ.get("FFDDM_RANDOM_SEED", 1))
PROGRAMS = max(150, int(os.environ.get("FFDDM_RANDOM_ROUNDS", 0)))
FIRST = 12
SHOWN = "[X, Y, Z]"

LISTS = [
    ("short([])", []), ("short([_])", []), ("short([_, _])", []), ("short([_, _, _])", []),
    ("mem(X, [X|_])", []), ("mem(X, [_|T])", ["mem(X, T)"]),
    ("app([], Y, Y)", []), ("app([H|X], Y, [H|Z])", ["app(X, Y, Z)"]),
    ("sel(X, [X|T], T)", []), ("sel(X, [H|T], [H|U])", ["sel(X, T, U)"]),
]


class Dice(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.with_records = self.random() < 0.6
        self.arities = [self.randint(1, 3) for _ in range(self.randint(2, 5))]

    def term(self, names, depth=2):
        kind = self.random()
        if kind < 0.5 or depth == 0 and kind < 0.7:
            return self.choice(names + "_")
        if kind < 0.65 or depth == 0:
            return self.choice(["a", "b", "[]"])
        if self.with_records and kind < 0.93:
            labels = self.sample("lmn", self.randint(0, 2))
            return "{" + ", ".join(f"{x}/{self.term(names, depth - 1)}" for x in labels) + "}"
        parts = [self.term(names, depth - 1) for _ in range(2)]
        return self.choice(["f({})", "g({}, {})", "[{}|{}]"]).format(*parts)

    def call(self, number, names, depth):
        arguments = ", ".join(self.term(names, depth) for _ in range(self.arities[number]))
        return f"p{number}({arguments})"

    def goal(self, callees, names):
        kind = self.random()
        if kind < 0.15 or not callees:
            return f"{self.choice(names)} = {self.term(names)}"
        if kind < 0.22:
            return f"({self.goal(callees, names)} ; {self.goal(callees, names)})"
        return self.call(self.choice(callees), names, self.choice([0, 0, 1]))

    def program(self, recursive):
        """Clauses as heads and lists of goals."""
        clauses = []
        for number in range(len(self.arities)):
            for i in range(self.randint(1, 3)):
                callees = range(number + (recursive and i > 0 and self.random() < 0.5))
                goals = [self.goal(callees, "ABC") for _ in range(self.choice([0, 0, 1, 1, 2]))]
                clauses.append((self.call(number, "ABC", 2), goals))
        return clauses

    def query(self):
        return [self.goal(range(len(self.arities)), "XYZ") for _ in range(self.randint(1, 3))]

    def list_goal(self):
        element = self.choice(["a", "b", "_E", "{l/a}", "{l/_E}", "{m/b}"])
        x, y, z = (self.choice(["X", "Y", "Z", f"[{element}|{self.choice('XYZ')}]"])
                   for _ in range(3))
        return self.choice([f"mem({element}, {x})", f"app({x}, {y}, {z})",
                            f"sel({element}, {x}, {y})"])

    def split(self, goals):
        """The goals as a body and a constraint."""
        cut = self.randint(0, len(goals))
        return join(goals[:cut]) + (" ; " + join(goals[cut:]) if goals[cut:] else "")


def join(goals):
    return ", ".join(goals) or "true"


class AgainstProlog(ProgramTest):
    def setUp(self):
        super().setUp()
        self.items = []
        self.cases = []

    def ask(self, clauses, write_body, queries, order, before=""):
        """Each query is ours and Prolog's. `before` bounds Prolog's search on both sides."""
        text = "".join(f"{head} :- {write_body(goals)}.\n" for head, goals in clauses)
        goals = "".join(f"{ours}.\nEnd = end.\n" for ours, _ in queries)
        options = ["--max-solutions", str(FIRST)] if order != "any" else []
        process = self.start("ffddmc", "query", self.file("p.cup", text), "--max-steps", "200000",
                             *options, stderr=subprocess.STDOUT)
        out = process.communicate(goals.encode(), 600)[0].decode()
        self.assertIn(process.returncode, (0, 1, 3), text + goals + out)
        out = re.sub(r".*: warning: .*\n.*\n *\^\n", "", out)
        answers = out.split("End = end.\n")[:-1]
        self.assertEqual(len(answers), len(queries))
        self.items.append(f"program([{', '.join(f'({h} :- {join(g)})' for h, g in clauses)}]).")
        for (ours, theirs), answer in zip(queries, answers):
            self.items.append(f"case({len(self.cases)}, {order}, {SHOWN}, ({before}{theirs})).")
            self.cases.append(f"{text}?- {ours}.\n{answer[:3000]}")
            self.items += [self.item(line, before) for line in answer.splitlines()] + ["end."]

    @staticmethod
    def item(line, before):
        if line.startswith("ffddmc: limit reached"):
            return "limit."
        if line.startswith(" "):
            return f"definition(({line[:-1]}))."
        return f"solution({SHOWN}, ({before}{line[:-1].replace(' ; ', ', ', 1)}))."

    def compare(self):
        cases = self.folder / self.file("cases.txt", "\n".join(self.items) + "\n")
        peer = subprocess.run(["swipl", Path(__file__).with_name("query_peer.pl"), cases],
                              capture_output=True, text=True)
        self.assertTrue(peer.returncode == 0 and not peer.stderr, peer.stderr[:2000])
        tally = collections.Counter()
        for name, verdict, solutions in map(str.split, peer.stdout.splitlines()):
            self.assertNotEqual(verdict, "different", self.cases[int(name)])
            tally[verdict, min(int(solutions), 2)] += 1
        self.assertEqual(tally.total(), len(self.cases))
        self.assertLess(tally["skipped", 0] + self.items.count("limit."), len(self.cases) * 0.25)
        self.assertGreater(tally["same", 0], len(self.cases) * 0.03)
        self.assertGreater(tally["same", 2], len(self.cases) * 0.2)

    def each_dice(self, count=PROGRAMS):
        return (Dice(f"{SEED} {self.id()} {n}") for n in range(count))

    def test_bodies_give_the_same_solutions_in_the_same_order(self):
        for dice in self.each_dice():
            queries = [(join(dice.query()),) * 2 for _ in range(8)]
            self.ask(dice.program(recursive=dice.random() < 0.5), join, queries, f"first({FIRST})")
        self.compare()

    def test_any_goals_can_be_moved_into_the_constraint(self):
        for dice in self.each_dice():
            queries = [(dice.split(goals), join(goals))
                       for goals in (dice.query() for _ in range(8))]
            self.ask(dice.program(recursive=dice.random() < 0.3), dice.split, queries, "any")
        self.compare()

    def test_modular_forms_and_expansions_have_the_same_solutions(self):
        for dice in self.each_dice():
            queries = []
            for goals in (join(dice.query()) for _ in range(4)):
                queries += [(f"@ {goals}", goals), (f"expand({SHOWN}) ; {goals}", goals)]
            self.ask(dice.program(recursive=False), dice.split, queries, "any")
        self.compare()

    def test_recursive_constraints_allow_the_same_short_lists(self):
        short = "short(X), short(Y), short(Z), "
        for dice in self.each_dice(PROGRAMS // 5):
            queries = []
            for _ in range(4):
                goals = join([dice.list_goal() for _ in range(dice.randint(1, 2))])
                queries += [(f"@ {goals}", goals), (f"{short}true ; {goals}", goals)]
            self.ask(LISTS, join, queries, "any", short)
        self.compare()
