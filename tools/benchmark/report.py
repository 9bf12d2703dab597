"""A section's figures, and their form in Markdown."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Bars:
    title: str
    seconds: dict[str, float]


@dataclass(frozen=True)
class Curves:
    title: str
    x_label: str
    y_label: str
    points: dict[str, list[tuple[float, float]]]
    logarithmic: bool = True


@dataclass(frozen=True)
class Result:
    method: str
    table: Sequence[Sequence[str]] = ()  # The first row is the heading.
    chart: Bars | Curves | None = None


def number(value: float) -> str:
    """Three significant digits, or the whole part if that is longer."""
    decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0
    return f"{value:,.{decimals}f}"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1000)} ms"


def times(ratio: float) -> str:
    return f"{number(ratio)}×"


def megabytes(size: float) -> str:
    return f"{number(size)} MB"


def paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False) + "\n"


def table(rows: Sequence[Sequence[str]]) -> str:
    heading, *body = rows
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |\n"
                   for row in (heading, ["---"] * len(heading), *body))


def section(title: str, result: Result) -> str:
    parts = [f"## {title}\n", paragraph(result.method)]
    if result.table:
        parts.append(table(result.table))
    return "\n".join(parts)
