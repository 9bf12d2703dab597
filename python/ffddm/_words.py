"""Tokens that an analyser has made, and the forms that lexical rules make."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ffddm import _core
from ffddm._arguments import check_range, choose, encode


@dataclass(frozen=True)
class Analysis:
    """What a `deftoken` gets as `?lemma` and `?tags`."""

    lemma: str
    tags: Sequence[str] = ()


@dataclass(frozen=True)
class Token:
    """In a lattice it lies between two points. With both at 0 it follows the token before it."""

    form: str
    analyses: Sequence[Analysis] = ()
    start: int = 0
    end: int = 0
    characters: tuple[int, int] = field(default=(0, 0), compare=False, repr=False)
    """For token mapping: where it begins and ends in the text. With both at 0 they are counted."""
    probabilities: Sequence[float] = field(default=(), compare=False, repr=False)
    """For token mapping: that of each analysis. One that is missing is 1."""
    record: str = field(default="", compare=False, repr=False)
    """For a word from AMPLE: its fields as the file has them."""


@dataclass(frozen=True)
class WordForm:
    word: str
    stem: str
    rules: list[str]
    """The innermost first."""
    label: str
    features: dict[str, str]
    """The paths and values that tell it from the other forms."""


def read_analysed(text: str,
                  notation: Literal["conllu", "apertium", "yy", "ana"]) -> list[list[Token]]:
    """The sentences in an analyser's output, each ready for `Parser.parse`. Raises InputError."""
    sentences = _core.read_analysed(encode("text", text),
                                    choose("notation", notation, _core.InputFormat.__members__))
    return [[Token(form, tuple(Analysis(lemma, tuple(tags)) for lemma, tags in analyses), start,
                   end, characters, tuple(probabilities), record)
             for form, analyses, start, end, characters, probabilities, record in sentence]
            for sentence in sentences]


def _native_analysis(analysis: Analysis) -> tuple[bytes, list[bytes]]:
    if not isinstance(analysis, Analysis):
        raise TypeError(f"an analysis must be an ffddm.Analysis, not {type(analysis).__name__}")
    if isinstance(analysis.tags, str):
        raise TypeError("tags must be a list of strings, not one str")
    return encode("a lemma", analysis.lemma), [encode("a tag", tag) for tag in analysis.tags]


def native_tokens(tokens: Iterable[str | Token]
                  ) -> list[tuple[bytes, list[tuple[bytes, list[bytes]]], int, int,
                                  tuple[int, int], list[float], bytes]]:
    native = []
    for each in tokens:
        token = each if isinstance(each, Token) else Token(each)
        check_range("start", token.start, 0, 2**32)
        check_range("end", token.end, 0, 2**32)
        first, last = token.characters
        check_range("the first of characters", first, 0, 2**32)
        check_range("the second of characters", last, 0, 2**32)
        native.append((encode("a token", token.form), list(map(_native_analysis, token.analyses)),
                       token.start, token.end, (first, last),
                       list(map(float, token.probabilities)), encode("a record", token.record)))
    return native
