"""Checks the arguments that several functions take."""

from collections.abc import Mapping
from typing import TypeVar

from ffddm import _core

Meaning = TypeVar("Meaning")


def choose(name: str, word: str, meanings: Mapping[str, Meaning]) -> Meaning:
    if word not in meanings:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, meanings))}, not {word!r}")
    return meanings[word]


def check_range(name: str, number: int | None, least: int, most: int) -> None:
    if number is not None and not isinstance(number, int):
        raise TypeError(f"{name} must be an int, not {type(number).__name__}")
    if number is not None and not least <= number <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {number}")


def limits(timeout: float | None, max_memory_mb: int | None = None) -> _core.Limits:
    if timeout is not None and not timeout > 0:
        raise ValueError(f"timeout must be above 0, or None, not {timeout}")
    check_range("max_memory_mb", max_memory_mb, 1, 2**40)
    return _core.Limits(timeout or 0,
                        max_memory_mb << 20 if max_memory_mb else _core.max_memory_bytes)


def encode(name: str, text: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")
    return text.encode()
