"""Answers questions about cities.csv, which come as arguments or on standard input.

A question is parsed, its best reading is looked up in the table, and the answer is generated from
its meaning. To a question that is not finished, the reply is the words that may come next.
"""

import csv
import json
import sys
from pathlib import Path
from typing import Any

import ffddm

FOLDER = Path(__file__).parent
Row = dict[str, str]


def structure(type_name: str, **features: Any) -> ffddm.Structure:
    return ffddm.Structure(features, [type_name])


def as_json(value: Any) -> Any:
    if isinstance(value, ffddm.Structure):
        return {"type": value.types[0],
                "features": {name: as_json(part) for name, part in value.items()}}
    return value


def passes(row: Row, test: ffddm.Structure) -> bool:
    if "both" in test.types:
        return passes(row, test["left"]) and passes(row, test["right"])
    if "within" in test.types:
        return bool(row["country"] == test["country"])
    given = test["bound"]
    bound = int(given) if isinstance(given, str) else 1000 * int(given["count"])
    return int(row["people"]) > bound if test["order"] == "above" else int(row["people"]) < bound


def look_up(question: ffddm.Structure, table: list[Row]) -> ffddm.Structure | None:
    """The meaning of the answer."""
    if "population" in question.types:
        return next((structure("has", city=row["city"], people=row["people"])
                     for row in table if row["city"] == question["city"]), None)
    if not {"which", "how-many"} & set(question.types):
        return None
    cities = [row["city"] for row in table if passes(row, question["test"])]
    if "which" in question.types:
        return structure("listing", cities=cities, test=question["test"])
    return structure("total", count=str(len(cities)), test=question["test"])


def reply(text: str, table: list[Row], parser: ffddm.Parser, generator: ffddm.Generator) -> str:
    for tree in parser.parse(text).best():
        answer = look_up(tree.features["sem"], table)
        if answer is None:
            return "The table does not say."
        return next(generator.from_value(json.dumps(as_json(answer)))) + "."
    completion = parser.complete(text)
    options = completion.words + sorted({f"<{each.label}>" for each in completion.patterns})
    return f"Go on with: {', '.join(options)}" if options else "I cannot read that."


def main() -> None:
    with (FOLDER / "cities.csv").open(encoding="utf-8", newline="") as file:
        table = list(csv.DictReader(file))
    grammar = ffddm.Grammar.load(FOLDER / "table.ffddm")
    parser, generator = ffddm.Parser(grammar), ffddm.Generator(grammar)
    for text in sys.argv[1:] or sys.stdin:
        print(reply(text.strip(), table, parser, generator), flush=True)


if __name__ == "__main__":
    main()
