"""The sections on the language server: how long an editor waits for it."""

import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .lsp_client import Client, Json
from .process import Failure
from .report import Result, duration
from .section import ROOT, Section, Setting

HEADING = ["wait", "median", "slowest"]


@contextmanager
def editor(setting: Setting, file: Path) -> Iterator[Client]:
    """It has the file open."""
    with subprocess.Popen([setting.ffddmc, "lsp"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as server:
        client = Client(server)
        client.initialize()
        client.open(file, file.read_text("utf-8"))
        yield client


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def edit(client: Client, file: Path, text: str, message: str) -> float:
    """Until there is a diagnostic with this in it, or none at all if it is empty."""
    def has_come() -> bool:
        found = client.diagnostics(file)
        if found is None:
            return False
        return any(message in each["message"] for each in found) if message else not found

    def work() -> None:
        client.change(file, {"text": text})
        client.until(has_come, 600)
    return timed(work)


def ask(client: Client, method: str, file: Path, text: str) -> float:
    """About the last character of the text, which is all that the file has."""
    position = {"line": text.count("\n"), "character": len(text.rpartition("\n")[2])}
    params: Json = {"textDocument": {"uri": file.as_uri()}, "position": position}

    def work() -> None:
        client.change(file, {"text": text})
        result = client.request(f"textDocument/{method}", params).get("result")
        if not (result and (method != "completion" or result["items"])):
            raise Failure(f"no {method} after {text[-40:]!r}")
    return timed(work)


def row(name: str, runs: int, timer: Callable[[], float]) -> list[str]:
    times = [timer() for _ in range(runs)]
    return [name, duration(statistics.median(times)), duration(max(times))]


class EditingEnglish(Section):
    title = "Editing the English example"

    EDITS = [("a syntax error", "(defword zorp (n)", "is never closed"),
             ("an undeclared macro", "(defword zorp (n) (zorps <n>))", "undeclared macro"),
             ("a warning of the lint", "(defddmacro zorps (_))", "is never used"),
             ("a dead rule, which takes the lint's search",
              "(defrule zorp (s -> x) (<s> = <x> <x> = zorp))", "can never apply")]

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.file = ROOT / "examples" / "english" / "lexicon" / "nouns.ffddm"
        self.text = self.file.read_text("utf-8")
        with editor(setting, self.file) as client:
            for _, addition, message in self.EDITS:
                edit(client, self.file, self.text + addition, message)

    def measure(self) -> Result:
        runs = 1 if self.setting.quick else 21
        file, text = self.file, self.text
        with editor(self.setting, file) as client:
            def after(before: tuple[str, str], then: tuple[str, str]) -> float:
                edit(client, file, text + before[0], before[1])
                return edit(client, file, text + then[0], then[1])

            rows = [row(name, runs, lambda: after(("", ""), (addition, message)))
                    for name, addition, message in self.EDITS]
            rows.append(row("an error's end", runs, lambda: after(self.EDITS[0][1:], ("", ""))))
            rows.append(row("completion of a path", runs, lambda: ask(
                client, "completion", file, text + "(defword zorp (n) (<n head ")))
        return Result(
            "`ffddmc lsp` has one file of the lexicon open, and checks the whole grammar after "
            "each edit. A time is by the clock, from sending the edit until the editor has read "
            f"the diagnostics or the answer, in {runs} edits of each kind.", [HEADING, *rows])


class EditingErg(Section):
    title = "Editing the ERG"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.file = setting.unpack("corpora/delphin/erg-2025.tar.xz") / "syntax.tdl"

    def measure(self) -> Result:
        file, text, runs = self.file, self.file.read_text("utf-8"), self.setting.runs
        with editor(self.setting, file) as client:
            def request(method: str, addition: str) -> Callable[[], float]:
                return lambda: ask(client, method, file, f"{text}zorp := {addition}")

            rows = [row("the first definition", 1, request("definition", "sign")),
                    row("a definition", runs, request("definition", "sign")),
                    row("hover on a type", runs, request("hover", "headed_phrase")),
                    row("completion of a path", runs,
                        request("completion", "headed_phrase & [ SYNSEM.LOCAL.CAT.")),
                    row("an undefined type", 1, lambda: edit(
                        client, file, text + "zorp := zorps.", "undefined type"))]
        return Result(
            "`ffddmc lsp` has `syntax.tdl` of the ERG 2025 open. Each request follows an edit, so "
            "the grammar is being checked meanwhile. A time is by the clock, from sending the edit "
            "until the editor has read the answer or the diagnostics.", [HEADING, *rows])
