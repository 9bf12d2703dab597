"""The sections on the published Alvey and ATIS grammars, where ffddm has peers."""

from functools import partial
from pathlib import Path

from .parsers import Ffddm, Peer, nltk_command, prolog_peer, reported_seconds
from .process import Command, medians, run
from .report import Bars, Result, duration, megabytes, times
from .section import Section, Setting
from .suite import Case, check_counts, read_suite

ALVEY = "corpora/alvey/alvey"
ATIS = "corpora/atis/atis"
HELP_ME = Case("help me", "1")


def shared_suite(setting: Setting, name: str) -> list[Case]:
    cases = read_suite(setting.shared(f"{name}.suite"))
    return cases[::8] if setting.quick else cases


def speed_table(seconds: dict[str, float], peer: str) -> list[list[str]]:
    return [["parser", "time", f"speed against {peer}"],
            *([name, duration(time), times(seconds[peer] / time)]
              for name, time in seconds.items())]


class Alvey(Section):
    title = "Alvey against the Prolog peer"

    def __init__(self, setting: Setting) -> None:
        source = setting.shared(f"{ALVEY}.ffddm")
        cases = shared_suite(setting, ALVEY)
        self.runs = setting.runs
        self.prolog = prolog_peer(setting, "alvey", cases)
        self.binary = Ffddm(setting, setting.compile(source), cases)
        self.source = Ffddm(setting, source, cases)
        self.binary.check()
        self.source.check()
        self.prolog.check()

    def measure(self) -> Result:
        binary, source, prolog = medians(self.runs, self.binary.steady_cpu, self.source.steady_cpu,
                                         self.prolog.parse_seconds)
        seconds = {"ffddm": binary, "ffddm from source": source, "Prolog": prolog}
        peak, source_peak = medians(self.runs, self.binary.peak, self.source.peak)
        return Result(
            f"The work is counting the parses of {len(self.binary.cases)} sentences. The peer is a "
            "packed chart parser on SWI-Prolog's own unification. From source, the process "
            f"compiles the grammar first. Our peak memory is {megabytes(peak)}, or "
            f"{megabytes(source_peak)} from source.",
            speed_table(seconds, "Prolog"),
            Bars("Alvey suite", seconds))


class AlveyNltk(Section):
    title = "Alvey's short sentences against NLTK"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.fcfg = setting.shared(f"{ALVEY}.fcfg")
        self.cases = sorted(shared_suite(setting, ALVEY), key=lambda case: case.length)
        self.binary = setting.compile(setting.shared(f"{ALVEY}.ffddm"))
        Ffddm(setting, self.binary, self.cases).check()

    def measure(self) -> Result:
        budget = 2 if self.setting.quick else 60
        result = run(nltk_command(self.fcfg, str(budget)), self.setting.write_sentences(self.cases))
        reached = self.cases[:len(result.out.splitlines())]
        check_counts("NLTK", reached, result.out)
        [ours] = medians(self.setting.runs,
                         Ffddm(self.setting, self.binary, reached).steady_cpu)
        return Result(
            "NLTK's `FeatureChartParser.chart_parse` takes the sentences shortest first until "
            f"{budget} s have passed, which gave {len(reached)} sentences of {reached[0].length} "
            f"to {reached[-1].length} words. It runs only once, so its counts are checked in the "
            "timed run. ffddm parses the same sentences.",
            speed_table({"ffddm": ours, "NLTK": reported_seconds("parse", result)}, "NLTK"))


class Atis(Section):
    title = "ATIS against NLTK"

    def __init__(self, setting: Setting) -> None:
        source = setting.shared(f"{ATIS}.cfg")
        cases = shared_suite(setting, ATIS)
        self.runs = setting.runs
        self.nltk = Peer(setting, "NLTK", nltk_command(source), cases)
        self.binary = Ffddm(setting, setting.compile(source), cases)
        self.source = Ffddm(setting, source, cases)
        self.binary.check()
        self.source.check()
        self.nltk.check()

    def measure(self) -> Result:
        binary, source, nltk = medians(self.runs, self.binary.steady_cpu, self.source.steady_cpu,
                                       self.nltk.parse_seconds)
        seconds = {"ffddm": binary, "ffddm from source": source, "NLTK": nltk}
        return Result(
            f"Counting the parses of {len(self.binary.cases)} sentences with a context-free "
            "grammar. NLTK's time is `LeftCornerChartParser.chart_parse` alone, without counting.",
            speed_table(seconds, "NLTK"),
            Bars("ATIS suite", seconds))


def cpu_seconds(command: Command) -> float:
    return run(command).cpu


def build_empty_program(setting: Setting, *includes: str) -> Path:
    program = setting.new_path("empty")
    run(["g++", "-O2", setting.write("empty.cpp", [*includes, "int main() {}"]), "-o", program])
    return program


class Start(Section):
    title = "Starting"

    def __init__(self, setting: Setting) -> None:
        self.runs = 21 if setting.quick else 1001
        self.ours = Ffddm(setting, setting.compile(setting.shared(f"{ALVEY}.ffddm")), [HELP_ME])
        self.ours.check()
        self.empty = build_empty_program(setting)
        self.iostream = build_empty_program(setting, "#include <iostream>")

    def measure(self) -> Result:
        ours, empty, iostream = medians(self.runs, self.ours.cpu,
                                        partial(cpu_seconds, [self.empty]),
                                        partial(cpu_seconds, [self.iostream]))
        return Result(
            f"Starting, loading Alvey and parsing `{HELP_ME.sentence}`, against programs that do "
            f"nothing, built with `g++ -O2`. All are started by `posix_spawn`; median of "
            f"{self.runs:,} runs.",
            [["program", "time", "ffddm takes"],
             ["ffddm", duration(ours), ""],
             ["`int main() {}`", duration(empty), times(ours / empty)],
             ["the same with `<iostream>`", duration(iostream), times(ours / iostream)]])


class Compile(Section):
    title = "Compiling Alvey"

    def __init__(self, setting: Setting) -> None:
        source = setting.shared(f"{ALVEY}.ffddm")
        self.runs = setting.runs
        self.nltk = nltk_command(setting.shared(f"{ALVEY}.fcfg"))
        binary = setting.compile(source)
        self.ours = setting.compile_command(source, binary)
        Ffddm(setting, binary, shared_suite(setting, ALVEY)).check()

    def measure(self) -> Result:
        ours, nltk = medians(self.runs, partial(cpu_seconds, self.ours),
                             lambda: reported_seconds("load", run(self.nltk)))
        return Result(
            "The whole of `ffddmc compile` to the binary form, against "
            "`FeatureGrammar.fromstring` alone.",
            [["work", "time"],
             ["ffddmc compiles `alvey.ffddm`", duration(ours)],
             ["NLTK loads `alvey.fcfg`", duration(nltk)]])
