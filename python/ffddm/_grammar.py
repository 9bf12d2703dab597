"""Loading, saving and generating from a grammar."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from ffddm import _core
from ffddm._arguments import check_range, choose, encode, limits
from ffddm._errors import Diagnostic
from ffddm._words import WordForm

File = str | os.PathLike[str]
Form = Literal["text", "json", "binary"]
Notation = Literal["ffddm", "cfg", "fcfg", "pcfg", "patr"]

_EXTENSIONS = {"ffddm": ".ffddm", "cfg": ".cfg", "fcfg": ".fcfg", "pcfg": ".pcfg", "patr": ".grm"}
_FORMS: dict[str, Form] = {".json": "json", ".lcgrb": "binary"}


def _bytes(text: str | bytes) -> bytes:
    if not isinstance(text, (str, bytes)):
        raise TypeError(f"a grammar's text must be a str or bytes, not {type(text).__name__}")
    return text.encode() if isinstance(text, str) else text


def _options(encoding: str | None, lint: bool, bounds: _core.Limits,
             start: str | None) -> _core.CompileOptions:
    return _core.CompileOptions(encoding or "", lint, bounds, encode("start", start or ""))


class Grammar:
    """A compiled grammar. It never changes, and can be shared between threads and pickled."""

    _native: _core.Grammar
    warnings: list[Diagnostic]
    """What the compiler had to say."""

    def __init__(self) -> None:
        raise TypeError("use Grammar.load, Grammar.from_string or Grammar.example")

    @classmethod
    def _of(cls, compiled: tuple[_core.Grammar, list[Diagnostic]]) -> "Grammar":
        grammar = cls.__new__(cls)
        grammar._native, grammar.warnings = compiled
        return grammar

    @classmethod
    def load(cls, file: File, *more_files: File, encoding: str | None = None, lint: bool = False,
             start: str | None = None, timeout: float | None = None,
             max_memory_mb: int | None = None) -> "Grammar":
        """Compiles files in any notation that make one grammar, or loads one file of LCGR.

        The encoding is detected unless it is given. `lint` adds warnings of dead rules and likely
        typos. `start` names a category to parse in the place of the grammar's own start. "@english"
        in a file's place is that example. Raises OSError, InputError or LimitError.
        """
        files = (file, *more_files)
        for each in files:
            if not os.fsdecode(each).startswith("@"):
                os.stat(each)
        options = _options(encoding, lint, limits(timeout, max_memory_mb), start)
        return cls._of(_core.compile([os.fsencode(each) for each in files], options))

    @classmethod
    def from_string(cls, text: str | bytes, notation: Notation | None = None, *,
                    lexicon: str | bytes | None = None, lint: bool = False,
                    start: str | None = None, timeout: float | None = None,
                    max_memory_mb: int | None = None) -> "Grammar":
        """The same from memory. FF-DDM, NLTK's notations and LCGR are told apart by content.

        A PATR-II grammar needs `notation="patr"`, or the text of its `lexicon`.
        """
        if lexicon is not None and notation not in (None, "patr"):
            raise ValueError("only a PATR-II grammar has a lexicon of its own")
        notation = notation if lexicon is None else "patr"
        extension = "" if notation is None else choose("notation", notation, _EXTENSIONS)
        texts = [("<grammar>" + extension, _bytes(text))]
        if lexicon is not None:
            texts.append(("<lexicon>.lex", _bytes(lexicon)))
        options = _options(None, lint, limits(timeout, max_memory_mb), start)
        return cls._of(_core.compile_texts(texts, options))

    @classmethod
    def example(cls, name: str, *, start: str | None = None) -> "Grammar":
        """One of the grammars that come with ffddm, such as "english", "german" or "japanese"."""
        return cls.load(choose("name", name, {each: f"@{each}" for each in _core.example_names()}),
                        start=start)

    def to_lcgr(self, form: Form = "text") -> bytes:
        """The compiled grammar, which `from_string` reads."""
        return self._native.to_lcgr(choose("form", form, _core.Form.__members__))

    def save(self, file: File, form: Form | None = None) -> None:
        """Replaces the file whole, or leaves it alone. `.json` and `.lcgrb` choose their forms."""
        usual = _FORMS.get(Path(file).suffix.lower(), "text")
        _core.replace_file(os.fsencode(file), self.to_lcgr(form or usual))

    def generate(self, *, max_words: int | None = None, seed: int | None = None,
                 timeout: float | None = None, max_memory_mb: int | None = None) -> Iterator[str]:
        """Each sentence once: shortest first, or in a random order if there is a seed.

        There may be no end to them. `timeout` is for each sentence. Raises LimitError.
        """
        check_range("max_words", max_words, 1, 1000)
        check_range("seed", seed, 0, 2**64 - 1)
        sentences = _core.Sentences(self._native, max_words, seed, limits(timeout, max_memory_mb))
        return iter(sentences.next, None)

    def paradigm(self, word: str, *, max_forms: int = 1000, timeout: float | None = None,
                 max_memory_mb: int | None = None) -> list[WordForm]:
        """What the lexical rules make of a stem, or of the stems of an inflected word.

        The forms with the fewest rules come first. An unknown word has none. Raises LimitError.
        """
        check_range("max_forms", max_forms, 1, 2**32)
        forms = _core.paradigm(self._native, encode("word", word), max_forms,
                               limits(timeout, max_memory_mb))
        return [WordForm(form, stem, rules, label, dict(features))
                for form, stem, rules, label, features in forms]

    def __getstate__(self) -> bytes:
        return self._native.copy_as_bytes()

    def __setstate__(self, lcgr: bytes) -> None:
        self._native, self.warnings = Grammar.from_string(lcgr)._native, []
