"""How the cost of reading grows with the text, and the cost of a batch with its lines."""

import json
import random
from collections.abc import Callable
from pathlib import Path

from harness import SCRATCH, STABGEN, Cost, duration, measure, publish, scratch_file, table

DIMENSION = 40
MEGABYTE = 1_000_000

Matrix = list[list[int]]


def as_json(matrix: Matrix) -> str:
    return json.dumps(matrix) + ",\n"


def as_gap(matrix: Matrix) -> str:
    rows = (", ".join("Z(2)^0" if entry else "0*Z(2)" for entry in row) for row in matrix)
    return "[ [ " + " ],\n  [ ".join(rows) + " ] ],\n"


def as_csv(matrix: Matrix) -> str:
    return "".join(",".join(map(str, row)) + "\n" for row in matrix) + "\n"


# Each spelling has its opening, its way to print a matrix, and its ending.
SPELLINGS: dict[str, tuple[str, Callable[[Matrix], str], str]] = {
    "JSON": ('{"generators": [', as_json, "]}"),
    "GAP": ("return [", as_gap, "];"),
    "CSV": ("", as_csv, ""),
}


def reading_cost(spelling: str, megabytes: int) -> Cost:
    """Copies of one transvection make a long text whose problem is soon solved."""
    opening, spell, ending = SPELLINGS[spelling]
    matrix = [[int(i == j or (i, j) == (0, 1)) for j in range(DIMENSION)] for i in range(DIMENSION)]
    one = spell(matrix)
    path = scratch_file("reading.txt", opening + (one * (megabytes * MEGABYTE // len(one)))[:-2] + ending)
    vector = json.dumps([1] * DIMENSION)
    cost = measure([STABGEN, "canonical", path, "--field", "2", "--vector", vector], runs=5, budget=6)
    path.unlink()
    return cost


def batch_file(lines: int) -> Path:
    choices = random.Random(1)
    path = SCRATCH / "batch.jsonl"
    with path.open("w") as batch:
        for number in range(lines):
            factors = [f"x^2 + {choices.randrange(7)}*x + {choices.randrange(7)}" for _ in range(2)]
            print(json.dumps({"id": number, "field": 7, "factors": factors}), file=batch)
    return path


def reading_row(spelling: str) -> list[str]:
    small, large = reading_cost(spelling, 10), reading_cost(spelling, 100)
    times = [duration(small.seconds), duration(large.seconds), f"{large.seconds / small.seconds:.1f}"]
    memory = [f"{small.megabytes:.0f} MB", f"{large.megabytes:.0f} MB"]
    return [spelling, *times, *memory, f"{large.megabytes / small.megabytes:.1f}"]


def batch_row(lines: int) -> list[str]:
    path = batch_file(lines)
    cost = measure([STABGEN, "tensor", "product", path, "--batch"], runs=3)
    path.unlink()
    each = f"{cost.seconds / lines * 1e6:.1f} µs"
    return [f"{lines:,}", duration(cost.seconds), each, f"{cost.megabytes:.1f} MB"]


def main() -> None:
    header = ["Spelling", "10 MB", "100 MB", "Ratio", "Memory, 10 MB", "Memory, 100 MB", "Ratio"]
    start = measure([STABGEN, "tensor", "product", "--factors", "x - 2, x - 3"], runs=200)
    publish(
        "reading",
        "## Reading, and batches",
        f"`bench/reading.py` times whole runs of `stabgen canonical` on many copies of one {DIMENSION} by "
        f"{DIMENSION} matrix over GF(2), so nearly all the work is reading.",
        table(header, map(reading_row, SPELLINGS)),
        "A batch of products of two quadratics over GF(7), on all threads:",
        table(["Lines", "Time", "Per line", "Memory"], map(batch_row, [10**4, 10**5, 10**6])),
        f"A whole run on the smallest problem takes {duration(start.seconds)}.",
    )


if __name__ == "__main__":
    main()
