"""The section on completion: how long each keystroke waits for its answer."""

import json
import statistics
import subprocess
import time
from collections.abc import Sequence

from .process import Failure
from .report import Result, duration
from .section import ROOT, Section, Setting
from .suite import read_suite

TARGET_SECONDS = 0.010


def beginnings(sentence: str) -> list[str]:
    return [sentence[:length] for length in range(1, len(sentence) + 1)]


class Keystrokes(Section):
    title = "Completion at each keystroke"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        suite = read_suite(ROOT / "examples" / "english" / "english.suite")
        self.sentences = [case.sentence for case in suite if case.count != "0"]
        self.sentences = self.sentences[::20 if setting.quick else 1]
        for sentence, (_, reply) in zip(self.sentences, self.ask(self.sentences)[1:]):
            if not json.loads(reply).get("can_end"):
                raise Failure(f"completion does not let this sentence end: {sentence}")

    def ask(self, prefixes: Sequence[str]) -> list[tuple[float, bytes]]:
        """Each reply with its time, after that for the empty prefix. Only its end is kept."""
        replies = []
        with subprocess.Popen([self.setting.ffddm_parse, "-g", "@english", "--dialogue"],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            assert process.stdin and process.stdout
            for prefix in ["", *prefixes]:
                request = json.dumps({"command": "complete", "prefix": prefix}).encode() + b"\n"
                started = time.perf_counter()
                process.stdin.write(request)
                process.stdin.flush()
                reply = process.stdout.readline()
                seconds = time.perf_counter() - started
                if not reply.startswith(b'{"ok":true'):
                    raise Failure(f"no completion for {prefix!r}: {reply[:200]!r}")
                verdict = reply[reply.rindex(b'"can_end":'):reply.rindex(b',"endings":')]
                replies.append((seconds, b"{" + verdict + b"}"))
        return replies

    def measure(self) -> Result:
        prefixes = [prefix for sentence in self.sentences for prefix in beginnings(sentence)]
        runs = [[seconds for seconds, _ in self.ask(prefixes)] for _ in range(self.setting.runs)]
        first, *times = map(statistics.median, zip(*runs))
        slow = sum(seconds >= TARGET_SECONDS for seconds in times)
        return Result(
            f"The {len(self.sentences)} good sentences of the English example's suite are typed "
            "letter by letter into one `ffddm-parse -g @english --dialogue`, which is first asked "
            "for the words that can begin a sentence. A time is by the clock, from writing a "
            "request until its whole reply has been read from the pipe.",
            [["measure", "result"],
             ["the first reply, from the start of the process", duration(first)],
             ["a keystroke: the median", duration(statistics.median(times))],
             ["the 99th percentile", duration(statistics.quantiles(times, n=100)[-1])],
             ["the slowest", duration(max(times))],
             ["keystrokes that take 10 ms or more", f"{slow:,} of {len(times):,}"]])
