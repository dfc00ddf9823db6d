"""`orbits` beside GAP's `Orbit`, and on one thread beside two."""

import json
import subprocess
import sys
from pathlib import Path

from harness import STABGEN, duration, example, measure, output, publish, scratch_file, table

PATIENCE = 20


def codes(field: int, length: int, dimension: int) -> Path:
    problem = json.loads(example("binary-codes", length).read_text())
    return scratch_file(f"codes-{field}-{length}-{dimension}.json", problem | {"field": field, "dimension": dimension})


def forms(rank: int, dimension: int) -> Path:
    problem = json.loads(example("alternating-forms", rank).read_text())
    return scratch_file(f"forms-{rank}-{dimension}.json", problem | {"dimension": dimension})


def command(path: Path, threads: int) -> list[str | Path]:
    return [STABGEN, "orbits", path, "--format", "json", "--threads", str(threads), "--quiet"]


def dense(matrix: object) -> object:
    if not isinstance(matrix, dict):
        return matrix
    entries = {(row, column): value for row, column, value in matrix["entries"]}
    places = range(1, matrix["size"] + 1)
    return [[entries.get((row, column), 0) for column in places] for row in places]


def gap_seconds(path: Path, orbits: list[dict[str, object]]) -> float | None:
    """The time to list the orbits of our representatives, whose lengths are compared. That spares GAP their search."""
    problem = json.loads(path.read_text())
    script = f"""
        over := m -> ImmutableMatrix(GF({problem["field"]}), m * One(GF({problem["field"]})));;
        G := Group(List({[dense(g) for g in problem["generators"]]}, over));;
        spaces := List({[orbit["representative"] for orbit in orbits]}, over);;
        start := NanosecondsSinceEpoch();;
        lengths := List(spaces, U -> Length(Orbit(G, U, OnSubspacesByCanonicalBasis)));;
        Print(NanosecondsSinceEpoch() - start, " ", lengths = {[int(str(orbit["length"])) for orbit in orbits]});
    """
    words = ["timeout", str(PATIENCE), "gap", "-q", "-A", "--quitonbreak"]
    printed = subprocess.run(words, input=script, capture_output=True, text=True).stdout.split()
    if printed[1:] == ["false"]:
        sys.exit(f"GAP has other lengths for {path.name}")
    return int(printed[0]) / 1e9 if printed[1:] else None


def main() -> None:
    beside_gap = []
    for name, path in {
        "Binary [8,4] codes": codes(2, 8, 4),
        "Binary [9,3] codes": codes(2, 9, 3),
        "Ternary [7,3] codes, under Sym(7)": codes(3, 7, 3),
        "Pencils of alternating forms on GF(2)^5": forms(5, 2),
    }.items():
        orbits = json.loads(output(command(path, 1)))["orbits"]
        ours, theirs = measure(command(path, 1)).seconds, gap_seconds(path, orbits)
        peer = (
            (duration(theirs), duration(ours), f"{theirs / ours:.0f}") if theirs else ("unfinished", duration(ours), "")
        )
        beside_gap.append((name, sum(int(orbit["length"]) for orbit in orbits), len(orbits), *peer))

    large = []
    for name, path in {
        "Binary [12,6] codes": codes(2, 12, 6),
        "Ternary [9,4] codes, under Sym(9)": codes(3, 9, 4),
        "Nets of alternating forms on GF(2)^6": forms(6, 3),
    }.items():
        one, two = (measure(command(path, threads), runs=3, budget=3) for threads in (1, 2))
        count = json.loads(output([*command(path, 2), "--count"]))["count"]
        speedup = f"{one.seconds / two.seconds:.1f}"
        large.append((name, count, duration(one.seconds), duration(two.seconds), speedup, f"{two.megabytes:.0f} MB"))

    publish(
        "orbits",
        "## Orbits on subspaces",
        "Beside GAP's `Orbit`, on one thread. GAP is given our representatives, and only lists their orbits; our times "
        "include start-up, the group's order and all the stabilisers. The lengths are checked to agree.",
        table(["Problem", "Subspaces", "Orbits", "GAP", "stabgen", "Ratio"], beside_gap),
        table(["Problem", "Orbits", "One thread", "Two", "Ratio", "Memory"], large),
    )


if __name__ == "__main__":
    main()
