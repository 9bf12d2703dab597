"""Models that rank a grammar's parses, and training them."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ffddm import _core
from ffddm._arguments import check_range, choose, limits
from ffddm._errors import Diagnostic
from ffddm._grammar import File, Grammar


def check_grammar(grammar: Grammar) -> _core.Grammar:
    if not isinstance(grammar, Grammar):
        raise TypeError(f"grammar must be an ffddm.Grammar, not {type(grammar).__name__}")
    return grammar._native


class Model:
    """For `Parser(grammar, model=...)`. It never changes, and can be shared and pickled."""

    _native: _core.Model
    grammar: Grammar
    warnings: list[Diagnostic]
    """That the grammar has changed since the model was made, or that features cannot be used."""

    def __init__(self) -> None:
        raise TypeError("use Model.load or ffddm.train")

    def _set(self, native: _core.Model, grammar: Grammar) -> "Model":
        self._native, self.grammar, self.warnings = native, grammar, native.warnings()
        return self

    @classmethod
    def load(cls, file: File, grammar: Grammar) -> "Model":
        """One of ours, or a `.mem` file of DELPH-IN.

        Raises OSError, or InputError, also if it was made for quite another grammar.
        """
        native = _core.Model(Path(file).read_bytes(), check_grammar(grammar), os.fsencode(file))
        return cls.__new__(cls)._set(native, grammar)

    @classmethod
    def named_by(cls, grammar: Grammar) -> "Model | None":
        """That of the grammar's `ranking.model` or `maxent-model`. Raises InputError."""
        native = _core.Model.named_by(check_grammar(grammar))
        return None if native is None else cls.__new__(cls)._set(native, grammar)

    def save(self, file: File) -> None:
        """Replaces the file whole, or leaves it alone."""
        _core.replace_file(os.fsencode(file), self._native.to_text())

    def __getstate__(self) -> tuple[bytes, Grammar]:
        return self._native.to_text(), self.grammar

    def __setstate__(self, state: tuple[bytes, Grammar]) -> None:
        text, grammar = state
        self._set(_core.Model(text, grammar._native, b"<model>"), grammar)


@dataclass(frozen=True)
class Training:
    model: Model
    skipped: list[Diagnostic]
    """A warning for each sentence that no parse fits, that is malformed or that reached a limit."""
    sentences: int
    """Those that some of their parses fit, but not all."""
    undecided: int
    """Those that all their parses fit."""
    held_out: int
    accuracy: float
    """The share of the held-out sentences whose first parse fits, with a model of the others."""
    random_accuracy: float
    untrained_accuracy: float


def train(grammar: Grammar, treebank: File, *more_treebanks: File, depth: int = 1,
          heads: bool = True, variance: float = 10, held_out: float = 0.1,
          progress: Callable[[str], object] | None = None, encoding: str | None = None,
          tokens: Literal["forgiving", "exact", "characters"] = "forgiving", guess: bool = True,
          timeout: float | None = None, max_memory_mb: int | None = None) -> Training:
    """Fits a model to saved decisions, CoNLL-U heads or bracketed trees.

    The options are those of `ffddmc train`. Raises OSError, InputError or LimitError.
    """
    files = (treebank, *more_treebanks)
    for each in files:
        os.stat(each)
    check_range("depth", depth, 0, 2**32)
    options = _core.ParserOptions(_core.Method.__members__["cp"], limits(timeout, max_memory_mb),
                                  choose("tokens", tokens, _core.Tokens.__members__), guess, None)
    done = _core.train(check_grammar(grammar), [os.fsencode(each) for each in files], options, {
        "depth": depth, "heads": bool(heads), "variance": float(variance),
        "held_out": float(held_out), "progress": progress, "encoding": encoding or ""})
    return Training(Model.__new__(Model)._set(done[0], grammar), *done[1:])
