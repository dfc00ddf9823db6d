"""Easy problems in awkward forms: dense bases, cyclotomic fields, and large Hermite and Smith forms."""

import json
import random
from collections.abc import Sequence
from pathlib import Path

from harness import STABGEN, duration, gp_seconds, measure, output, publish, scratch_file, table

Matrix = list[list[int]]


def unit(n: int, row: int, column: int) -> Matrix:
    return [[int((i, j) == (row, column)) for j in range(n)] for i in range(n)]


def in_a_dense_basis(matrices: Sequence[Matrix]) -> list[Matrix]:
    """The conjugates by a product of 4n elementary matrices."""
    draw, n = random.Random(1), len(matrices[0])
    steps = [(*draw.sample(range(n), 2), draw.choice((-1, 1))) for _ in range(4 * n)]
    moved = [[row[:] for row in x] for x in matrices]
    for x in moved:
        for i, j, c in steps:
            x[i] = [a + c * b for a, b in zip(x[i], x[j], strict=True)]
            for row in x:
                row[j] -= c * row[i]
    return moved


def cusp(degree: int) -> list[Matrix]:
    """The Borel subalgebra of sl(2) over Q[x]/(x^degree - x - 1)."""
    rows = [[int(i == j) for j in range(degree)] for i in range(degree)]
    for k in range(degree - 1):
        rows.append([a + b for a, b in zip(rows[k], rows[k + 1], strict=True)])
    zero, ring = [0] * degree, [rows[k : k + degree] for k in range(degree)]
    torus = [[row + zero for row in a] + [zero + [-x for x in row] for row in a] for a in ring]
    return torus + [[zero + row for row in a] + [zero + zero] * degree for a in ring]


def seconds_and_bytes(matrices: Sequence[Matrix]) -> tuple[float, int]:
    file = scratch_file("cliff.json", {"lie_algebra": matrices})
    command: list[str | Path] = [STABGEN, "arithmetic", file, "--format", "json", "--quiet"]
    return measure(command, budget=1).seconds, len(output(command))


def basis_row(label: str, matrices: Sequence[Matrix]) -> list[str]:
    (sparse, short), (dense, long) = seconds_and_bytes(matrices), seconds_and_bytes(in_a_dense_basis(matrices))
    sizes = f"{short / 1000:.0f} kB, {long / 1000:.0f} kB"
    return [label, duration(sparse), duration(dense), sizes, f"{(dense / long) / (sparse / short):.2f}"]


def cyclic_row(p: int) -> list[str]:
    problem = scratch_file("cliff.json", {"group_ring": [[*range(2, p + 1), 1]]})
    ours = measure([STABGEN, "arithmetic", problem, "--summary"]).seconds
    floor = gp_seconds(f"bnfinit(polsubcyclo({p}, {p // 2}), 1)", "256M")
    return [f"Z[C_{p}]", duration(floor), duration(ours), f"{ours / floor:.2f}"]


def form_rows(n: int) -> list[list[str]]:
    draw = random.Random(1)
    vectors = [[draw.randint(-9, 9) for _ in range(n)] for _ in range(n)]
    gram = [[sum(a * b for a, b in zip(u, v, strict=True)) for v in vectors] for u in vectors]
    file, rows = scratch_file("cliff.json", {"matrix": gram}), []
    spelt = ";".join(json.dumps(row)[1:-1] for row in gram)
    for name, function in (("hermite", "mathnf"), ("smith", "matsnf")):
        ours = measure([STABGEN, "lattice", name, file, "--format", "json"]).seconds
        floor = gp_seconds(f"{function}([{spelt}], 1)", "256M")
        rows.append([f"`lattice {name}`, size {n}", duration(floor), duration(ours), f"{ours / floor:.2f}"])
    return rows


def main() -> None:
    borel = [unit(28, i, j) for i in range(28) for j in (i, i + 1) if j < 28]
    cycle = [[[int(j == (i + k) % 48) for j in range(48)] for i in range(48)] for k in range(48)]
    bases = [
        basis_row("Unitriangular, degree 44", [unit(44, i, i + 1) for i in range(43)]),
        basis_row("Borel subgroup of GL(28)", borel),
        basis_row("Cusp over Q[x]/(x^16 - x - 1)", cusp(16)),
        basis_row("Units of Z[C_48]", cycle),
    ]
    publish(
        "cliffs",
        "## Dense bases, cyclotomic fields and normal forms",
        "Each group is given in a good basis, and then conjugated by 4n random elementary matrices. The ratio is "
        "that of the times for each byte of the answer.",
        table(["Group", "Sparse", "Dense", "Answers", "Ratio per byte"], bases),
        "The group rings are run with `--summary`, beside a gp process that runs `bnfinit(f, 1)` on the real "
        "subfield. The normal forms are those of a Gram matrix, with transforms. stabgen writes them out, and gp, "
        "which runs `mathnf(A, 1)` or `matsnf(A, 1)`, does not.",
        table(["Problem", "gp", "stabgen", "Ratio"], [*map(cyclic_row, (59, 67, 71)), *form_rows(150)]),
    )


if __name__ == "__main__":
    main()
