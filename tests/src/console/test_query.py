"""ffddmc query: the paper's examples, the language, grammars, errors and limits."""

import re

from programs import AGREEMENT, ROOT, ProgramTest

EXAMPLES = ROOT / "examples" / "cu-prolog"

HIERARCHY = """
(deftype sign head comps)
(deftype head) (deftype nominal :isa head case) (deftype noun :isa nominal)
(deftype verbal :isa head vform) (deftype gerund :isa (nominal verbal)) (deftype conj :isa head)
(deftype oblique) (deftype acc :isa oblique) (deftype dat :isa oblique)
(defword him (x) (<x head> = [noun case: oblique]))
(defword he (x) (<x head> = [noun case: nom]))
(defword going (x) (<x head> = [gerund vform: ing]))
(defword and (x) (<x head> = conj))
(defrule joined (x -> a "and" b) (<x head> = <a head>  <a head> = <b head>))
(defddmacro non-nom (case) (<case> = oblique))
(defddmacro append (a b c) (<a> = (list)  <b> = <c>))
(defddmacro append (a b c) (<a> = (list ?x | ?as)  <c> = (list ?x | ?cs)) (append ?as <b> ?cs))
"""


class QueryTest(ProgramTest):
    def query(self, program, *goals, options=(), name="p.cup", **more):
        """The lines of standard output. `program` is a path or a text; self.err gets the rest."""
        file = program if not isinstance(program, str) else self.file(name, program)
        arguments = [word for goal in goals for word in ("-e", goal)]
        out, self.err = self.ffddmc("query", file, *arguments, *options, **more)
        return out.splitlines()

    def check(self, program, cases, **more):
        for goal, lines in cases.items():
            with self.subTest(goal):
                status = 1 if lines[-1] == "false." else 0
                self.assertEqual(self.query(program, goal, status=status, **more), lines)


def solutions(lines):
    return [line for line in lines if not line.startswith(" ")]


def arguments_of_goals(body):
    return [x for goal in re.findall(r"\w+\((.*?)\)(?=, |\.$)", body) for x in goal.split(", ")]


class Paper(QueryTest):
    def test_member_and_append_become_modular(self):
        lines = self.query(EXAMPLES / "lists.cup", "@ member(A, Z), append(X, Y, Z)")
        self.assertRegex(lines[0], r"^c0\([A-Z, ]+\)\.$")
        self.assertCountEqual(arguments_of_goals(lines[0]), "AXYZ")
        for clause in lines[1:]:
            arguments = arguments_of_goals(clause.partition(" :- ")[2])
            self.assertEqual(len(arguments), len(set(arguments)), clause)
            self.assertTrue(all(re.fullmatch("[A-Z_]", x) for x in arguments), clause)
        self.assertTrue(any(":- c0(" in clause for clause in lines), "nothing was folded")

    def test_the_new_predicate_has_the_solutions_of_member_and_append(self):
        constraint = "@ member(A, Z), append(X, Y, Z)"
        call = self.query(EXAMPLES / "lists.cup", constraint)[0][:-1]
        lines = self.query(EXAMPLES / "lists.cup", constraint, f"Z = [a, b], {call}")
        splits = ["X = [], Y = [a, b]", "X = [a], Y = [b]", "X = [a, b], Y = []"]
        self.assertCountEqual(solutions(lines)[1:],
                              [f"Z = [a, b], A = {a}, {split}." for a in "ab" for split in splits])

    def test_a_list_inside_a_list_folds_in_either_order(self):
        for goals in (["member(X, Y)", "member(Y, Z)"], ["member(Y, Z)", "append(X, _, Y)"]):
            for order in (goals, goals[::-1]):
                lines = self.query(EXAMPLES / "lists.cup", "@ " + ", ".join(order))
                self.assertCountEqual(arguments_of_goals(lines[0]), "XYZ")

    def test_the_trace_has_the_three_kinds_of_step(self):
        self.query(EXAMPLES / "lists.cup", "@ member(A, Z), append(X, Y, Z)", options=["--trace"])
        steps = [line.split(None, 1) for line in self.err.splitlines()]
        self.assertEqual(steps[0], ["define", "p1(A, B, C, D) :- member(A, B), append(C, D, B)."])
        self.assertEqual(steps[1][0], "unfold")
        self.assertIn(["fold", "member(A, B), append(C, D, B) into p1(A, B, C, D)"], steps)
        self.query(EXAMPLES / "lists.cup", "trace", "notrace", "@ member(a, Z)")
        self.assertEqual(self.err, "")

    def test_the_unification_of_section_5_2_has_two_solutions(self):
        self.check(EXAMPLES / "polarity.cup", {
            "first(X), second(X)":
                ["X = {a/{b/_A, c/_B}, d/_A} ; c0(_A, _B).", "    c0(+, -).", "    c0(-, +)."],
            "first(X), second(X), expand(X)":
                ["X = {a/{b/+, c/-}, d/+}.", "X = {a/{b/-, c/+}, d/-}."]})

    def test_figure_1_has_one_solution(self):
        [solution] = self.query(EXAMPLES / "clause.cup", "@ clause(C), yall(C)")
        clause, subject = re.fullmatch(r"C = {(.*)}, _A = {(.*)}\.", solution).groups()
        self.assertCountEqual(clause.split(", "), [
            "voice/active", "trans/trans", "goal/{person/third}", "subj/_A", "actor/_A", "numb/pl",
            "rank/clause"])
        self.assertCountEqual(subject.split(", "),
                              ["person/second", "numb/pl", "case/nom", "lex/yall"])

    def test_reru_has_two_readings_in_one_entry(self):
        reru = EXAMPLES / "reru.cup"
        self.assertEqual(len(solutions(self.query(reru, "lex(reru, X)"))), 1)
        frame = "[{form/ga, sem/Ga}, {form/ni, sem/Ni}]"
        self.check(reru, {
            f"lex(reru, {{sc/{frame}, sem/S, adjacent/{{sem/e}}}}), expand(S)":
                ["S = affected(Ga, e).", "S = e."],
            f"passive(fura, {frame}, S)": ["S = affected(Ga, fall(Ni))."],
            f"passive(aisa, {frame}, S)": ["S = love(Ni, Ga)."],
            "passive(mi, _, _)": ["false."]})

    def test_ken_ga_ai_suru_has_one_tree_with_two_solutions(self):
        jpsg = EXAMPLES / "jpsg.cup"
        parse = "parse([ken, ga, ai, suru], {sc/Sc, slash/Slash, sem/love(A, B)}, _)"
        self.assertEqual(len(solutions(self.query(jpsg, parse))), 1)
        self.assertCountEqual(self.query(jpsg, parse + ", expand(Sc-Slash)"), [
            "Sc = [], Slash = [{sem/B}], A = ken.",
            "Sc = [{core/{pos/p, form/wo}, sem/B}], Slash = [], A = ken."])
        tree = [line.split("  {")[0] for line in self.query(jpsg, "draw([ken, ga, ai, suru])")]
        self.assertEqual(tree, ["adjacent", "  complement", "    adjacent", "      ken", "      ga",
                                "    ai", "  suru", "true."])
        self.check(jpsg, {
            "parse([naomi, wo, ken, ga, ai, suru], {sem/S}, _)": ["S = love(ken, naomi)."],
            "parse([ken, wo, sanpo, suru], _, _)": ["false."]})


class Manual(QueryTest):
    def test_the_dialogues_are_as_printed(self):
        def blocks(page, language):
            text = (ROOT / "docs" / page).read_text(encoding="utf-8")
            return re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)

        dialogues = [block.splitlines() for block in blocks("query.md", "prolog") if "?-" in block]
        self.assertEqual(len(dialogues), 2)
        for lines in dialogues:
            goals = [line for line in lines if line.startswith("?-")]
            self.assertEqual(self.query(blocks("language.md", "lisp")[0], *goals, name="g.ffddm"),
                             [line for line in lines if line not in goals])


class Constraints(QueryTest):
    PROGRAM = """
        low(a). low(b).
        high(b). high(c).
        step(X) :- write(taken), nl ; high(X).
        edge(a, b). edge(b, c). edge(c, d).
        same(X, X).
    """

    def test_a_step_whose_constraint_cannot_hold_is_not_taken(self):
        self.check(self.PROGRAM, {
            "step(a)": ["false."],
            "step(X) ; low(X)": ["taken", "X = b."],
            "same(X, Y), write(taken) ; edge(X, Y)": ["false."],
            "edge(X, _), write(X), nl, fail ; high(X)": ["b", "c", "false."],
            "X \\= a ; high(X)": ["true ; one_of(X, [b, c])."],
            "\\+ X = b ; high(X)": ["false."]})

    def test_projection_keeps_only_the_chosen_variables(self):
        self.assertIn(self.query(self.PROGRAM, "project([X, Z], edge(X, Y), edge(Y, Z))"),
                      [["c0(X, Z).", "    c0(a, c).", "    c0(b, d)."],
                       ["c0(Z, X).", "    c0(c, a).", "    c0(d, b)."]])
        self.check(self.PROGRAM, {
            "project([X], (edge(X, Y), low(Y)))": ["X = a."],
            "project([], edge(X, X))": ["false."]})

    def test_records_are_open(self):
        self.check("", {
            "Z = {l/a, m/X}, Z = {m/b, n/c}": ["Z = {l/a, m/b, n/c}, X = b."],
            "{l/a} = {l/b}": ["false."],
            "X = {l/X}": ["false."],
            "{} = a": ["false."],
            "X = {l/a}, Y = {l/a}, X = {m/b}": ["X = {l/a, m/b}, Y = {l/a}."],
            "X = {l/a}, Y = X": ["X = {l/a}, Y = X."],
            "X = {b/+,c/-,d/-1}": ["X = {b/+, c/-, d/-1}."]})

    def test_constraints_on_different_labels_are_not_multiplied_out(self):
        shapes = ["p{0}({{l{0}/f(a)}}). p{0}({{l{0}/g(b)}}).",
                  "p{0}({{l{0}/[]}}). p{0}({{l{0}/[_|T]}}) :- p{0}({{l{0}/T}}).",
                  "p{0}({{l{0}/f(a)}}). p{0}(X) :- q{0}(X). q{0}({{l{0}/g(b)}})."]
        for shape in shapes:
            program = "\n".join(shape.format(n) for n in range(60))
            lines = self.query(program, "@ " + ", ".join(f"p{n}(X)" for n in range(60)))
            self.assertEqual(len(re.findall(r"c\d+\(\w+\)", lines[0])), 60)
            self.assertLessEqual(len(lines), 1 + 60 * 4)

    def test_a_new_predicate_is_still_right_after_new_labels(self):
        program = "pair({a/1}, {a/2}). pair(X, X)."
        lines = self.query(program, "@ X = {a/_}, Y = {a/_}, pair(X, Y)",
                           "c0({z/1}, {z/2, a/A})")
        self.assertEqual(solutions(lines)[1:], ["A = 2."])

    def test_findall_keeps_the_constraints_of_each_copy(self):
        goal = "findall(X, step(X), [Y]), Y = {}"
        self.check(self.PROGRAM, {goal.format("a"): ["taken", "false."],
                                  goal.format("c"): ["taken", "Y = c."]})


class Prolog(QueryTest):
    def test_control(self):
        self.check("first(X) :- member(X, [a, b]), !.\nfirst(z).\n", {
            "first(X)": ["X = a."],
            "member(Y, [1, 2]), first(X)": ["Y = 1, X = a.", "Y = 2, X = a."],
            "(X = a ; X = b)": ["X = a.", "X = b."],
            "(member(X, [a, b]) -> Y = 1 ; Y = 2)": ["X = a, Y = 1."],
            "(fail -> Y = 1 ; member(Y, [2, 3]))": ["Y = 2.", "Y = 3."],
            "(member(X, [a, b]), ! ; X = c)": ["X = a."],
            "(call((member(X, [a, b]), !)) ; X = c)": ["X = a.", "X = c."],
            "(\\+ (!, fail), X = a ; X = b)": ["X = a.", "X = b."],
            "_G = (fail -> X = a ; X = b), _G": ["X = b."],
            "once(between(1, 9, X)), call(append([X]), [2], L)": ["X = 1, L = [1, 2]."],
            "findall(_X-_Y, append(_X, _Y, [a]), L)": ["L = [[]-[a], [a]-[]]."],
            "length(L, 2), length([a], N)": ["L = [_, _], N = 1."],
            "write(a), halt, write(b)": ["a"]})

    def test_arithmetic_and_tests(self):
        self.check("", {
            "A is 2 + 3 * 4, B is -7 // 2, C is -7 mod 2, D is 1 - 2 - 3, E is -(007)":
                ["A = 14, B = -3, C = 1, D = -4, E = -7."],
            "1 < 2, 2 > 1, 1 =< 1, 1 =< 2, 2 >= 1, 1 =:= 1, 1 =\\= 2": ["true."],
            "(1 < 1 ; 1 > 2 ; 2 =< 1 ; 1 >= 2 ; 1 =:= 2 ; 1 =\\= 1)": ["false."],
            "f(X, a) == f(X, a), f(X) \\== f(_), var(X), atom(a), integer(1), compound([a])":
                ["true."],
            "(X == _ ; a == b ; atom(1) ; atomic(f(a)) ; nonvar(X))": ["false."]})

    def test_a_solution_reads_back_as_itself(self):
        terms = ["'a b'('It''s', '\\n', 歩く, 'Ä', [], '[]', '{}')", "1-(2-3)-(-4)", "-(1)", "-(-)",
                 "[-, (a :- b, c), (a ; b), \\+ a|T]", "(+)", "{'A'/(a-b), l/(*), m/(- x)}",
                 "a^(b/c)", "','(a)", "'1'(b)", "(a = b) = c", "(@) - (&)", "a mod (b is c)"]
        for term in terms:
            with self.subTest(term):
                [line] = self.query("", f"X = ({term})")
                self.assertEqual(self.query("", line), [line])
                self.assertEqual(self.query("", f"X = ({term}), {line}"), [line])

    def test_a_long_list_and_a_deep_or_doubling_term_can_be_shown(self):
        program = """wrap(0, _, a) :- !.
                     wrap(N, one, s(T)) :- M is N - 1, wrap(M, one, T).
                     wrap(N, two, f(T, T)) :- M is N - 1, wrap(M, two, T)."""
        [line] = self.query(program, "findall(_X, between(1, 100000, _X), _L), append(_L, [], M)")
        self.assertEqual(line, f"M = {list(range(1, 100001))}.")
        for goal in ("wrap(20000, one, T)", "wrap(60, two, T)"):
            [line] = self.query(program, goal)
            self.assertEqual(len(self.query(program, stdin=f"{goal}, {line}")), 1)

    def test_goals_come_from_files_and_pipes_and_an_error_spoils_only_its_own(self):
        lines = self.query(":- dynamic q/1.\np(a).\n?- p(X).\n@ p(Y).\n", status=2, stdin=(
            "q(X).\nassert(q(b)).\nr(X) :-\n  q(X) ; % more.\n  q(X).\n\nnope(1).\nr(X)"))
        self.assertEqual(lines, ["X = a.", "Y = a.", "false.", "X = b."])
        self.assertIn("<stdin>:7:1: error: unknown predicate nope/1", self.err)

    def test_listing_shows_clauses_as_they_were_written(self):
        clauses = ["p(X) :- (q(X) ; r(X)), !.", "p({a/X}) :- q(X) ; r(X).", "p(X) ; q(X)."]
        self.assertEqual(self.query("\n".join(clauses), "listing(p)"), clauses)

    def test_a_program_may_override_the_library(self):
        self.check("member(only, _). tab(x). help.", {
            "member(X, [a])": ["X = only."], "tab(X)": ["X = x."], "help": ["true."]})

    def test_files_as_people_save_them(self):
        text = "word(café).\r\n% fin\r\n"
        for encoding in ("utf-8-sig", "utf-16", "latin-1"):
            file = self.folder / self.file("p.cup", text.encode(encoding))
            self.assertEqual(self.query(file, "word(X), X = cafe\u0301"), ["X = café."])


class Grammars(QueryTest):
    CASES = {
        "not3s(X), expand(X)":
            ["X = {num/sing, per/'1st'}.", "X = {num/sing, per/'2nd'}.", "X = {num/plural}."],
        "not3s(agr(sing, P))": ["true ; one_of(P, ['1st', '2nd'])."],
        "not3s({num/sing, per/'3rd'})": ["false."],
        "word(W, {pos/verb, agr/{num/plural}})": ["W = walk."],
        "word(he, {agr/A}), word(walk, {agr/A})": ["false."],
        "word(he, _N), word(W, _V), rule(R, {pos/P}, [_N, _V])":
            ["W = walks, R = psr1, P = sentence."],
        "start(S)": ["S = {pos/sentence}."],
    }

    def test_macros_words_and_rules_are_predicates_in_every_form(self):
        self.check(AGREEMENT, self.CASES, name="g.ffddm")
        for form in ("g.lcgr", "g.json", "g.lcgrb"):
            self.ffddmc("compile", "g.ffddm", "-o", form)
            self.check(self.folder / form, self.CASES)

    def test_a_program_can_use_a_grammar(self):
        program = "agree(A, B) ; word(A, {pos/noun, agr/X}), word(B, {pos/verb, agr/X})."
        lines = self.query(program, "agree(he, V)", options=[self.file("g.ffddm", AGREEMENT)])
        self.assertEqual(lines, ["V = walks."])

    def test_types_cover_their_subtypes(self):
        self.check(HIERARCHY, {
            "word(W, {head/nominal{}})": ["W = him.", "W = he.", "W = going."],
            "word(W, {head/{case/acc}})": ["W = him.", "W = going."],
            "word(W, {head/{vform/_}})": ["W = going."],
            "word(W, {head/conj})": ["W = and."],
            "word(him, X)": ["X = {head/noun{case/oblique}}."],
            "word(going, {head/T{}})": ["T = gerund."],
            "word(and, X)": ["X = {head/conj}."],
            "'non-nom'(dat)": ["true."],
            "'non-nom'(X)": ["X = oblique."],
            "X = oblique, call('non-nom', X), X = acc": ["X = acc."],
            "one_of(_C, [oblique]), word(him, X), X = {head/{case/_C}}":
                ["X = {head/noun{case/_A}} ; one_of(_A, [oblique])."],
            "one_of(C, [oblique]), C = acc": ["false."],
            "append({first/a, rest/[]}, [], X)": ["X = [a]."],
            "rule(joined, _, [_, W, _])": ["W = and."],
            "append(X, Y, [a])": ["X = [], Y = [a].", "X = [a], Y = []."],
        }, name="g.ffddm")

    def test_lists_are_the_grammars_own(self):
        for cells in ("(deftype cell first rest)", "(deftype cell first rest more)",
                      "(deftype cell first rest) (deftype other rest first)"):
            grammar = cells + "(deftype sign l) (defword w (x) (<x l> = (list a b)))"
            lines = self.query(grammar, "word(w, {l/[X, Y]})", name="g.ffddm")
            self.assertEqual(lines, ["X = a, Y = b."])

    def test_an_entry_with_many_disjunctions_is_one_solution(self):
        features = [f"f{n}" for n in range(60)]
        grammar = (f"(deftype s {' '.join(features)}) (defword w (x) ("
                   + " ".join(f"<x {f}> = {{a b}}" for f in features) + "))")
        [line] = self.query(grammar, "word(w, X)", name="g.ffddm")
        self.assertEqual(line.count("one_of"), 60)

    def test_every_answer_about_the_examples_can_be_asked_again(self):
        for name in ("english", "japanese"):
            grammar = ROOT / "examples" / name / f"{name}.ffddm"
            for goal in ("word(W, X)", "rule(R, M, Ds)"):
                answers = solutions(self.query(grammar, goal))[::7]
                again = "".join(f"\\+ \\+ ({x[:-1].partition(' ; ')[0]}, {goal}).\n"
                                for x in answers)
                self.assertEqual(self.query(grammar, stdin=again), ["true."] * len(answers))

    def test_slips_in_a_grammars_names_are_pointed_out(self):
        for goal, status, message in [
                ("word(_, {haed/X})", 1, "1:10: warning: 'haed' is no feature"),
                ("word(_, {head/X, copms/Y})", 2, "did you mean 'comps'?"),
                ("word(_, {head/X, case/Y})", 2, "no type has the features {head, case}"),
                ("X = nuon{}", 2, "unknown type 'nuon'; did you mean 'noun'?"),
                ("word(he, {head/noun})", 1, "a structure of that type is noun{}"),
                ("not-3sg(X)", 2, "a name with a hyphen goes in 'single quotes'"),
                ("non-nom(X)", 2, "the name is written 'non-nom'")]:
            self.query(HIERARCHY, goal, name="g.ffddm", status=status)
            self.assertIn(message, self.err)


class Errors(QueryTest):
    def test_a_fault_in_a_file_is_located(self):
        for text, message in [
                ("p(a).\np(b", "p.cup:2:4: error: expected ',' or ')'"),
                ("p :- a ; b ; c.", "p.cup:1:14: error: only one ';'"),
                ("p :- a -> b ; c.", "p.cup:1:6: error: here ';' would introduce a constraint"),
                ("p({a}).", "p.cup:1:4: error: expected label/value"),
                ("p({a/1, a/2}).", "p.cup:1:9: error: the label 'a' is repeated"),
                ("X :- p.", "p.cup:1:1: error: expected a clause's head"),
                ("p(1.5).\np(a b).\nq.", "p.cup:2:5: error: expected ',' or ')'"),
                ("X.\np(a b).", "p.cup:2:5: error: expected ',' or ')'"),
                ("s --> a.", "p.cup:1:3: error: '-->' is not among the operators"),
                ("@ X = Y = a.", "p.cup:1:9: error: this '=' needs parentheses"),
                ("p :- 3.", "p.cup:1:6: error: expected a goal"),
                ("a = b.", "p.cup:1:1: error: =/2 is built in"),
                ("p(" + "[" * 5000, "error: nested more than 1000 deep")]:
            self.assertEqual(self.query(text, "true", status=2), [])
            self.assertIn(message, self.err)

    def test_an_unknown_predicate_is_named_where_it_is_called(self):
        program = "p(X) :- membre(X, []).\nq(X) ; p(X).\nr(X) ; s(X).\ns(X) :- write(X).\n"
        for goal, message in [
                ("p(X)", "p.cup:1:9: error: unknown predicate membre/2; did you mean 'member'?"),
                ("q(X)", "p.cup:1:9: error: unknown predicate membre/2"),
                ("true, p", "<goal>:1:7: error: unknown predicate p/0; there is p/1"),
                ("G = nope, call(G, 1)", "<goal>:1:11: error: unknown predicate nope/1"),
                ("r(X)", "p.cup:3:8: error: s/1 cannot be a constraint"),
                ("@ X < 1", "<goal>:1:3: error: </2 can be in a body, but not in a constraint"),
                ("X is Y + 1", "<goal>:1:1: error: a variable in the expression has no value"),
                ("true, between(1, N, 2)", "<goal>:1:7: error: a variable in the expression"),
                ("assert(z), z", "assert is a command"),
                ("fact(a)", "assert(...) adds a fact"),
                ("X is 1 // 0", "division by zero"),
                ("X is 4294967296 * 4294967296", "does not fit in 64 bits"),
                ("project([Q], member(X, Y))", "<goal>:1:10: error: Q is not in the constraint")]:
            self.assertEqual(self.query(program, goal, status=2), [])
            self.assertIn(message, self.err)

    def test_likely_slips_get_a_warning(self):
        self.query("v(X) :- X = a ; X = b.\nw(Once, _Meant).\n", "Y = 1 ; Y = 2", status=1)
        self.assertCountEqual(re.findall(r"(\S+): warning: (\w+ \w+ \w+)", self.err), [
            ("p.cup:1:17", "this constraint clashes"), ("p.cup:2:3", "Once occurs only"),
            ("<goal>:1:9", "this constraint clashes")])

    def test_a_prolog_file_is_not_misread(self):
        self.query("p :- a ; b.", "p", name="p.pl", status=2)
        self.assertIn("a program's name ends in .cup", self.err)

    def test_endless_recursion_ends_at_a_limit_and_the_next_goal_is_answered(self):
        program = """loop :- loop.
                     left(X) :- left(X), true.
                     grow(X) :- grow(s(X)).
                     nat(0). nat(s(X)) :- nat(X).
                     churn :- between(1, 9999, _), between(1, 9999, _), fail.
                     even(0). even(s(s(X))) :- even(X).
                     twice(0, 0). twice(s(X), s(s(Y))) :- twice(X, Y)."""
        for goal, name in [("loop", "loop/0"), ("left(a)", "left/1"), ("grow(a)", "grow/1"),
                           ("findall(X, nat(X), L)", "steps"), ("churn", "steps"),
                           ("@ grow(a)", "'grow'"), ("true ; twice(s(X), X)", "'twice'")]:
            with self.subTest(goal):
                options = ["--max-steps", "100000"] if name == "steps" else []
                self.assertEqual(self.query(program, goal, "nat(0)", options=options, status=3),
                                 ["true."])
                self.assertRegex(self.err, f"^ffddmc: limit reached: .*{name}")

    def test_an_undecided_constraint_is_a_limit_only_if_a_solution_rests_on_it(self):
        program = """odd([_]). odd([_, _|T]) :- odd(T).
                     half(X) ; append(X, X, Y), odd(Y).
                     busy :- between(1, 50000, _), fail.
                     busy."""
        self.assertEqual(self.query(program, "half(X), busy, X = [a]", status=1), ["false."])
        self.query(program, "half(X), busy", status=3)
        self.assertRegex(self.err, "the constraint on '(odd|append)' did not come to an end")

    def test_endless_solutions_can_be_cut_short(self):
        lines = self.query("", "length(L, N)", options=["--max-solutions", "2"])
        self.assertEqual(lines, ["L = [], N = 0.", "L = [_], N = 1."])
        process = self.start("ffddmc", "query", "-e", "between(1, 1000000000, X)")
        self.assertEqual(process.stdout.readline(), b"X = 1.\n")
        process.stdout.close()
        self.assertEqual((process.wait(600), process.stderr.read()), (0, b""))

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "wb") as full:
            self.query("", "X = a", stdout=full, status=2)
        self.assertIn("No space left", self.err)
