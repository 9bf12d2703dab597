"""Draws a tree as SVG. Each subtree has a column of its own, so nothing overlaps."""

import re
import unicodedata
from dataclasses import dataclass
from html import escape

_FONT_SIZE = 14
_LETTER = 0.62 * _FONT_SIZE
_GAP = 14
_ROW = 44
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def _as_text(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text), quote=False)


def _width(text: str) -> float:
    return _GAP + _LETTER * sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1
                                for letter in text)


@dataclass
class Box:
    text: str
    tooltip: str
    is_word: bool
    children: list["Box"]
    width: float
    rows: int
    middle: float
    """Where its text stands, from its left edge."""

    @property
    def indent(self) -> float:
        return (self.width - sum(child.width for child in self.children)) / 2

    @staticmethod
    def of(label: str | None, word: str | None, tooltip: str, children: list["Box"]) -> "Box":
        if not children:
            text = "∅" if word is None else word
            children = [Box(text, "", True, [], _width(text), 1, _width(text) / 2)]
        if label is None:
            return children[0]
        own = _width(label)
        box = Box(label, tooltip, False, children, max(own, sum(each.width for each in children)),
                  1 + max(each.rows for each in children), 0)
        first = box.indent + children[0].middle
        last = box.width - box.indent - children[-1].width + children[-1].middle
        box.middle = min(max((first + last) / 2, own / 2), box.width - own / 2)
        return box


def draw(root: Box) -> str:
    lines, texts = [], []
    pending = [(root, 0.0, _FONT_SIZE + 4)]
    while pending:
        box, left, y = pending.pop()
        x = left + box.middle
        style = ' font-style="italic"' if box.is_word else ' font-weight="bold"'
        tooltip = f"<title>{_as_text(box.tooltip)}</title>" if box.tooltip else ""
        texts.append(f'<text x="{x:.1f}" y="{y}"{style}>{_as_text(box.text)}{tooltip}</text>')
        left += box.indent
        for child in box.children:
            lines.append(f"M{x:.1f} {y + 6}L{left + child.middle:.1f} {y + _ROW - _FONT_SIZE}")
            pending.append((child, left, y + _ROW))
            left += child.width
    width, height = round(root.width), (root.rows - 1) * _ROW + 2 * _FONT_SIZE
    # Shown as an image, it cannot know the page's colours, so it brings its own.
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="{_FONT_SIZE}" '
            f'text-anchor="middle"><rect width="100%" height="100%" fill="white"/>'
            f'<path d="{"".join(lines)}" stroke="#777" fill="none"/>{"".join(texts)}</svg>')
