"""Random NLTK grammars. FFDDM_SEED and FFDDM_GRAMMARS choose others, and more of them."""

import os

SEED = int(os.environ.get("FFDDM_SEED", 0))
GRAMMARS = int(os.environ.get("FFDDM_GRAMMARS", 30))

CATEGORIES = ["S", "A", "B", "C"]
WORDS = ["a", "b", "c"]


class Productions:
    """No cycle of rules and no cyclic structure can arise: there the two differ on purpose."""

    def __init__(self, rng):
        self.rng = rng

    def category(self, name):
        return name

    def production(self, mother, daughters):
        return " ".join([self.category(mother), "->"] + [
            self.category(each) if each in CATEGORIES else each for each in daughters])

    def shapes(self):
        rng = self.rng
        for rank, mother in enumerate(CATEGORIES):
            for word in rng.choices(WORDS, k=rng.randint(1, 3)):
                yield mother, [f"'{word}'"]
            for _ in range(rng.randint(1, 2)):
                if rank < 3 and rng.random() < 0.4:
                    yield mother, [rng.choice(CATEGORIES[rank + 1:])]
                else:
                    # Only C can be empty, so no phrase is made of itself and empty ones.
                    daughters = [rng.choice(CATEGORIES[:3] + ["'a'"]) for _ in range(2)]
                    daughters += ["C"] * (rng.random() < 0.3)
                    yield mother, rng.sample(daughters, len(daughters))
        yield "S", ["A", "B"]

    def text(self):
        shapes = [(shape, self.production(*shape)) for shape in self.shapes()]
        has_empty = self.rng.random() < 0.3
        lines = [line for (_, daughters), line in shapes
                 if not (has_empty and list(daughters) == ["C"])]
        lines += [self.production("C", [])] * has_empty
        return "\n".join([f"%start {self.start()}"] + lines) + "\n"

    def start(self):
        return "S"


class Features(Productions):
    """Atoms of each kind, nested and re-entrant structures, lists, slashes, tuples and sets."""

    def atom(self):
        return self.rng.choice(["?x", "?x", "?y", "?y", "p", "'p'", "1", "'1'", "True", "None"])

    def structure(self):
        rng = self.rng
        return rng.choice([
            "?s", "?s", "?t", "[]", f"[N={self.atom()}]", f"[N={self.atom()},P={self.atom()}]",
            f"X[P={self.atom()}]", "Y[]", "Y", "X[]/Y"])

    def category(self, name):
        rng = self.rng
        features = [f"F={self.atom()}", rng.choice(["+G", "-G", "G=0", "G=?y"]),
                    "T=" + rng.choice(["?u", "(p,q)", "(p+(q))", "{p,q}", "{q,p,q}", "()"]),
                    rng.choice([f"H={self.structure()}"] * 8 + ["H=(1)[],I->(1)"]),
                    f"J={self.structure()}", f"L=[{self.atom()}{rng.choice(['', ',p'])}]"]
        chosen = [feature for feature in features if rng.random() < 0.3]
        slash = rng.choice([""] * 12 + ["/?c", "/?c", "/A", "/B", "/A[N=?x]"])
        return name + (f"[{','.join(chosen)}]" if chosen else "") + slash

    def start(self):
        return self.rng.choice(["S", "S", "S[-G]", "S[F=p]"])


class Twins(Productions):
    """Several productions of each shape, which often come out the same once they are bound."""

    def shapes(self):
        for shape in super().shapes():
            self.nesting = {name: self.rng.random() for name in CATEGORIES}
            yield from [shape] * self.rng.randint(1, 2)

    def category(self, name):
        value = self.rng.choice(["?x", "?x", "?y", "p", "q"])
        luck = self.nesting[name]
        return name if luck < 0.15 else f"{name}[H=[N={value}]]" if luck < 0.3 else (
            f"{name}[F={value}]")


class StructureTwins(Twins):
    """The same where one production has a variable, and another a structure."""

    def production(self, mother, daughters):
        rng = self.rng
        self.value = rng.choice(["?s"] * 3 + ["[]", "[N=p]", "[N=p]", "[N=?x]", "[N=q,P=p]",
                                              "[N=p,P=?y]", "[M=[N=p]]", "[M=[]]", "X[N=p]"])
        return super().production(mother, daughters)

    def category(self, name):
        return name if self.nesting[name] < 0.15 else f"{name}[H={self.value}]"


class Sums(Productions):
    """Tuples or sets that are built with +, and compared."""

    def __init__(self, rng):
        super().__init__(rng)
        self.brackets = rng.choice(["({})", "{{{}}}"])

    def shapes(self):
        """Each once, as two that turn out equal would give NLTK one tree."""
        return dict.fromkeys((mother, tuple(daughters)) for mother, daughters in super().shapes())

    def constant(self):
        return self.brackets.format(",".join(self.rng.choices("pq", k=self.rng.randint(0, 2))))

    def production(self, mother, daughters):
        rng, operands, written = self.rng, [], []
        for each in daughters:
            value = self.constant() if rng.random() < 0.15 else f"?v{len(operands)}"
            if each in CATEGORIES and value.startswith("?"):
                operands.append(value)
            written.append(f"{each}[SEM={value}]" if each in CATEGORIES else each)
        operands.append(rng.choice(["p", "q", self.constant()]))
        value = self.brackets.format("+".join(operands) + "+")
        return f"{mother}[SEM={value}] -> {' '.join(written)}"


class Semantics(Productions):
    """Simply typed lambda terms that all use the same few variables, so that capture is likely."""

    def formula(self, individuals, properties, depth):
        rng = self.rng
        if depth == 0:
            one, other = rng.choices(individuals + ["kim"], k=2)
            return rng.choice([f"see({one},{other})", f"({one} != {other})"] + 3 * [
                f"{each}({one})" for each in properties])
        variable = rng.choice(["x", "y", "z1", "e"])
        left, right = (self.formula(individuals, properties, depth - 1) for _ in range(2))
        body = self.formula(individuals + [variable], properties, depth - 1)
        return rng.choice([
            f"({left} {rng.choice(['&', '|', '->', '<->', 'and'])} {right})", f"-({left})",
            f"({rng.choice(['all', 'exists', 'some'])} {variable}.{body})",
            f"(\\{variable}.({body}))({rng.choice(individuals)})"])

    def production(self, mother, daughters):
        properties = [f"?v{i}" for i, each in enumerate(daughters) if each in CATEGORIES]
        written = [f"{each}[SEM=?v{i}]" if each in CATEGORIES else each
                   for i, each in enumerate(daughters)]
        variable = self.rng.choice("xy")
        body = self.formula([variable], properties, self.rng.randint(0, 2))
        # The constant keeps any two productions from meaning the same.
        mark = f"rule{self.rng.randrange(10**6)}({variable})"
        return f"{mother}[SEM=<\\{variable}.({mark} & {body})>] -> {' '.join(written)}"
