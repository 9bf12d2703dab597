"""PET as a peer: makes a copy of a grammar that it can read, and runs its two programs on it."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from .process import Command, Failure, Run, run, run_for_peak
from .section import Setting, Skipped

# Without a model PET unpacks every tree, and its switch for unpacking none stops at the first.
EMPTY_MODEL = ":begin :model 0.\n:begin :features 0.\n:end :features.\n:end :model.\n"

LISTS = {"name-top": "*top*", "name-symbol": "string", "name-string": "string", "name-cons": "cons",
         "name-list": "list", "name-nil": "null", "name-difflist": "diff-list",
         **{f"name-attr-{each.lower()}": each for each in "FIRST REST LIST LAST ARGS".split()}}

# Zhong has only a configuration for ACE. This says the same to PET.
ZHONG_FLAGS = ("-cm", "-default-les=all", "-repp")
ZHONG_SETTINGS = """
encoding := utf-8. case-sensitive. punctuation-characters := "". lex-entries-can-fail.
repp-modules := vanilla. repp-tokenizer := vanilla.
rule-status-values := rule. lexrule-status-values := lex-rule. lexentry-status-values := lex-entry.
generic-lexentry-status-values := generic-lex-entry.
token-mapping-rule-status-values := token-mapping-rule.
lexical-filtering-rule-status-values := lexical-filtering-rule.
orth-path := STEM. rule-args-path := ARGS. head-dtr-path := HEAD-DTR.
keyarg-marker-path := KEY-ARG. true-type := +. start-symbols := $root $frag.
deleted-daughters := ARGS HEAD-DTR NON-HEAD-DTR DTR.
packing-restrictor := STEM RELS HCONS RULE-NAME.
chart-mapping-context-path := "+CONTEXT". chart-mapping-position-path := "+POSITION".
chart-mapping-input-path := "+INPUT". chart-mapping-output-path := "+OUTPUT".
lexicon-tokens-path := "TOKENS.+LIST". lexicon-last-token-path := "TOKENS.+LAST".
token-form-path := "+FORM". token-id-path := "+ID". token-from-path := "+FROM".
token-to-path := "+TO". token-postags-path := "+POS.+TAGS". token-posprobs-path := "+POS.+PRBS".
vpm := "semi". mrs-initial-semantics-path := "SYNSEM.LOCAL.CONT". mrs-top-hcons := "qeq".
mrs-psoa-top-h-path := "HOOK.LTOP". mrs-psoa-index-path := "HOOK.INDEX".
mrs-psoa-liszt-path := "RELS.LIST". mrs-psoa-rh-cons-path := "HCONS.LIST".
mrs-rel-handel-path := LBL. mrs-rel-name-path := PRED. mrs-value-feats := CARG.
mrs-rel-cfrom-feature := CFROM. mrs-rel-cto-feature := CTO.
mrs-sc-arg-feature := HARG. mrs-outscpd-feature := LARG.
mrs-ignored-sem-features := IDIOMP LNK CFROM CTO WLINK PARAMS.
mrs-ignored-extra-features := SORT INSTLOC.
mrs-feat-priority-list := LBL ARG0. mrs-extra-priority-list := SF.
"""


def without_docstrings(tdl: str) -> str:
    """PET is older than they are. Comments, strings and patterns may hold quotes of their own."""
    return re.sub(r'(?s)(""".*?""")|;[^\n]*|#\|.*?\|#|"(?:[^"\\]|\\.)*"|\^[^\n]*?(?<!\\)\$',
                  lambda found: "" if found[1] else found[0], tdl)


def add_zhong_settings(root: Path, top: Path) -> None:
    for file in root.rglob("*.tdl"):
        file.write_text(without_docstrings(file.read_text("utf-8")), "utf-8")
    shutil.copytree(top.parent / "repp", top.parent / "rpp")
    lists = "".join(f'special-{key} := "{value}".\n' for key, value in LISTS.items())
    folder = top.parent / "pet"
    folder.mkdir()
    (folder / "flop.set").write_text(lists + "affixes-are-instances. dont-expand := lex-entry.\n")
    (folder / f"{top.stem}.set").write_text(lists + ZHONG_SETTINGS)


def forest_seconds(result: Run) -> float:
    """After each sentence, PET gives the time that all its forests have taken, in whole tenths."""
    totals = re.findall(r" \[([\d.]+)s\]$", result.err, re.MULTILINE)
    if not totals:
        raise Failure(f"PET parsed nothing\n{result.err[-2000:]}")
    return max(float(totals[-1]), 0.1)


def counts_of(result: Run, sentences: int) -> list[str]:
    """PET gives none for a sentence with an unknown word."""
    found = dict(re.findall(r"^\((\d+)\) `.*' \[\d+\] --- (\d+) ", result.err, re.MULTILINE))
    return [found.get(str(number), "0") for number in range(1, sentences + 1)]


class Pet:
    @staticmethod
    def programs(setting: Setting) -> Path:
        if setting.pet is None or not all((setting.pet / program).is_file()
                                          for program in ("flop", "cheap")):
            raise Skipped("it needs `--pet`, a folder with PET's `flop` and `cheap`")
        return setting.pet

    def __init__(self, setting: Setting, grammar: Path, top: str) -> None:
        """`top` is the file in the grammar's folder that includes the rest."""
        self._programs = self.programs(setting)
        root = shutil.copytree(grammar, setting.new_path("pet"))
        self._top = root / top
        self._flags: Sequence[str] = ()
        if not (self._top.parent / "pet").is_dir():
            add_zhong_settings(root, self._top)
            self._flags = ZHONG_FLAGS
        # The suites are split already, also where a word has an apostrophe.
        self._set(self._top.stem, "trivial-tokenizer.")
        (self._top.parent / "empty.mem").write_text(EMPTY_MODEL)
        self.compile()

    def _set(self, name: str, settings: str) -> None:
        with (self._top.parent / "pet" / f"{name}.set").open("a") as file:
            file.write(f"\n{settings}\n")

    def _command(self, program: str, *options: str) -> Command:
        return ["env", f"--chdir={self._top.parent}", self._programs / program, *options,
                self._top.stem]

    def _cheap(self, model: str, *options: str) -> Command:
        return self._command("cheap", "-packing=15", f"-sm={model}", *self._flags, *options)

    def train_quick_check(self, sentences: Path) -> None:
        """For a grammar that comes without one. On many sentences this takes PET very long."""
        run(self._cheap("null", "-compute-qc-unif=pet/qc.tdl"), sentences)
        names = " ".join(f"$qc_{test}_{way}_pack" for test in ("unif", "subs")
                         for way in ("trad", "set"))
        self._set("flop", f'postload-files := "pet/qc". pseudo-types := {names}.')
        self._set(self._top.stem, "qc-structure := $qc_unif_set_pack.")
        self.compile()

    def compile(self) -> float:
        return run(self._command("flop")).cpu

    def load(self) -> float:
        return run(self._cheap("null")).cpu

    def count(self, sentences: Path) -> Run:
        return run(self._cheap("null"), sentences)

    def best_with_mrs(self, sentences: Path, model: str) -> Run:
        return run(self._cheap(model, "-nsolutions=1", "-mrs=simple"), sentences)

    def peak(self, sentences: Path) -> tuple[Run, float]:
        """With one tree of each sentence unpacked."""
        return run_for_peak(self._cheap("empty.mem", "-nsolutions=1"), stdin=sentences)
