"""Generating the sentences that have a meaning."""

import threading

from ffddm import _core
from ffddm._arguments import check_range, encode, limits
from ffddm._grammar import Grammar
from ffddm._model import Model, check_grammar


class Realizations:
    """An iterator over the sentences with some meaning, the best first. Raises LimitError."""

    def __init__(self, native: _core.Realizations, turn: threading.Lock) -> None:
        self._native = native
        self._turn = turn

    def __iter__(self) -> "Realizations":
        return self

    def __next__(self) -> str:
        with self._turn:
            sentence = self._native.next()
        if sentence is None:
            raise StopIteration
        return sentence

    @property
    def remarks(self) -> list[str]:
        """What has narrowed the search. If it has ended without a sentence, the last says why."""
        with self._turn:
            return self._native.remarks()


class Generator:
    """Generates from meanings, and keeps a cache that makes later ones faster.

    Threads that share a generator take turns. The limits hold for each call and for each sentence.
    A meaning or a path that cannot be read raises InputError.
    """

    def __init__(self, grammar: Grammar, *, max_words: int | None = None,
                 timeout: float | None = None, max_memory_mb: int | None = None,
                 model: Model | None = None) -> None:
        if model is not None and not isinstance(model, Model):
            raise TypeError(f"model must be an ffddm.Model, not {type(model).__name__}")
        check_range("max_words", max_words, 1, 1000)
        self._native = _core.Generator(check_grammar(grammar), max_words,
                                       limits(timeout, max_memory_mb),
                                       model._native if model else None)
        self._turn = threading.Lock()

    def from_value(self, value: str, *, at: str = "") -> Realizations:
        """Those whose root has just this value at a path, which is `sem` by default.

        The value is written as in a grammar, or as in the parser's JSON.
        """
        with self._turn:
            native = self._native.from_value(encode("value", value), encode("at", at))
        return Realizations(native, self._turn)

    def from_mrs(self, mrs: str) -> Realizations:
        """Those with this SimpleMRS, such as a `Tree.mrs`."""
        with self._turn:
            return Realizations(self._native.from_mrs(encode("mrs", mrs)), self._turn)

    def paraphrase(self, sentence: str, *, at: str = "") -> Realizations:
        """Those that share a meaning with this one: its MRS if it has one, or else its `sem`."""
        with self._turn:
            native = self._native.paraphrase(encode("sentence", sentence), encode("at", at))
        return Realizations(native, self._turn)
