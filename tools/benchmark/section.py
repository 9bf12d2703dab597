"""What a section of the benchmark is, and what it is given to work with."""

import itertools
import tarfile
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import ClassVar

from .process import Command, run
from .report import Result
from .suite import Case

ROOT = Path(__file__).resolve().parents[2]


class Skipped(Exception):
    """The section needs something that is not here."""


class Setting:
    def __init__(self, programs: Path, shared: Path, scratch: Path, quick: bool,
                 pet: Path | None = None, pcpatr: Path | None = None) -> None:
        self.ffddmc = programs / "ffddmc"
        self.ffddm_parse = programs / "ffddm-parse"
        self.quick = quick
        self.pet = pet
        self.pcpatr = pcpatr
        self.runs = 1 if quick else 5
        # For times of a few milliseconds or less.
        self.short_runs = 3 if quick else 51
        self._shared = shared
        self._scratch = scratch
        self._numbers = itertools.count()

    def shared(self, name: str) -> Path:
        if not (self._shared / name).is_file():
            raise Skipped(f"it needs `{name}` from the shared folder")
        return self._shared / name

    def unpack(self, name: str) -> Path:
        """The one folder in a shared archive."""
        folder = self.new_path("unpacked")
        with tarfile.open(self.shared(name)) as archive:
            archive.extractall(folder)
        return next(folder.iterdir())

    def new_path(self, name: str) -> Path:
        return self._scratch / f"{next(self._numbers)}-{name}"

    def write(self, name: str, lines: Iterable[str]) -> Path:
        path = self.new_path(name)
        with path.open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)
        return path

    def write_sentences(self, cases: Sequence[Case]) -> Path:
        return self.write("sentences.txt", (case.sentence for case in cases))

    def compile_command(self, source: Path, binary: Path, *options: str) -> Command:
        return [self.ffddmc, "compile", source, "-o", binary, *options]

    def compile(self, source: Path, *options: str, suffix: str = "lcgrb") -> Path:
        compiled = self.new_path(f"{source.stem}.{suffix}")
        run(self.compile_command(source, compiled, *options))
        return compiled


class Section(ABC):
    title: ClassVar[str]

    @abstractmethod
    def __init__(self, setting: Setting) -> None:
        """Makes the inputs and checks the counts. Raises Skipped or Failure."""

    @abstractmethod
    def measure(self) -> Result:
        """Takes the times."""
