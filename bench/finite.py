"""`normaliser` and `canonical` beside GAP and Schwingel's tables, and the GF(2) kernels beside M4RI."""

import json
import math
import os
import random
from pathlib import Path

from harness import ROOT, SCRATCH, STABGEN, duration, example, measure, output, plot, publish, scratch_file, table

Matrix = list[list[int]]

RANDOM = random.Random(1)
KERNEL_SIZES = [str(2**k) for k in range(6, 13)]

# Schwingel, section 2.9: the field, the dimension, the number of subspaces and her seconds.
THESIS_NORMALISERS = [
    (3, 6, 4, 0.1),
    (2, 15, 4, 6),
    (3, 15, 7, 3.7),
    (3, 15, 5, 3.4),
    (125, 15, 6, 4.3),
    (125, 15, 4, 7.8),
    (2, 25, 9, 156),
    (2, 25, 6, 35),
    (3, 25, 7, 330.9),
]
# Section 3.6: the dimensions of space and subspace, the number of generators, log_2 |P| and her seconds.
THESIS_FORMS = [
    (17, 9, 3, 86, 7410.62),
    (17, 7, 2, 39, 15.36),
    (17, 7, 1, 3, 0.019),
    (21, 7, 2, 87, 1036.39),
    (20, 4, 2, 77, 360.71),
]


def vectors(field: int, count: int, length: int) -> Matrix:
    return [[RANDOM.randrange(field) for _ in range(length)] for _ in range(count)]


def unitriangular(field: int, size: int) -> Matrix:
    return [[RANDOM.randrange(field) if i < j else int(i == j) for j in range(size)] for i in range(size)]


def command(name: str, path: Path) -> list[str | Path]:
    return [STABGEN, name, path, "--format", "json", "--threads", "1", "--quiet"]


def solved(name: str, problem: object, key: str) -> tuple[int, float]:
    """One order from the answer, and the seconds taken."""
    words = command(name, scratch_file("finite.json", problem))
    return int(json.loads(output(words))[key]), measure(words, budget=0.5).seconds


def gap_stabiliser(field: int, group: str, subspace: Matrix) -> tuple[int, float]:
    """The order of the stabiliser by GAP's orbit algorithm, and the seconds without start-up."""
    script = f"""
        G := {group};; Size(G);;
        U := ImmutableMatrix(GF({field}), TriangulizedMat({subspace} * One(GF({field}))));;
        start := NanosecondsSinceEpoch();; S := Stabilizer(G, U, OnSubspacesByCanonicalBasis);;
        taken := NanosecondsSinceEpoch() - start;; Print(Size(S), " ", taken, "\\n");
    """
    order, nanoseconds = output(["gap", "-q", "-A"], script).split()
    return int(order), int(nanoseconds) / 1e9


def beside_gap() -> str:
    rows = []
    for field, size, rank in [(2, 6, 3), (2, 7, 3), (2, 8, 4), (3, 6, 3), (5, 5, 2)]:
        subspace = unitriangular(field, size)[:rank]
        ours = solved("normaliser", {"field": field, "subspaces": [subspace]}, "order")
        theirs = gap_stabiliser(field, f"GL({size},{field})", subspace)
        rows.append((f"`normaliser`, a {rank}-space in GF({field})^{size}", ours, theirs))
    for field, size, rank in [(2, 8, 4), (3, 6, 3)]:
        generators, subspace = ([unitriangular(field, size) for _ in range(3)], unitriangular(field, size)[:rank])
        problem = {"field": field, "generators": generators, "subspace": subspace}
        ours = solved("canonical", problem, "stabiliser_order")
        theirs = gap_stabiliser(field, f"Group({generators} * One(GF({field})))", subspace)
        rows.append((f"`canonical`, a {rank}-space in GF({field})^{size}", ours, theirs))
    assert all(ours[0] == theirs[0] for _, ours, theirs in rows), "the orders differ"
    return table(
        ["Problem", "stabgen", "GAP", "GAP / stabgen"],
        [(name, duration(ours), duration(gap), f"{gap / ours:.0f}") for name, (_, ours), (_, gap) in rows],
    )


def beside_m4ri() -> str:
    peer = SCRATCH / "m4ri"
    output(["cc", "-O2", "-o", peer, ROOT / "bench/m4ri.c", "-lm4ri", "-lm"])
    profile = os.environ.get("PROFILE", "release")
    cargo = ["cargo", "run", "--quiet", "--profile", profile, "--manifest-path", str(ROOT / "Cargo.toml")]
    ours, theirs = (output([*cargo, "--example", "gf2_kernels", *KERNEL_SIZES]), output([peer, *KERNEL_SIZES]))
    rows = []
    for our_line, their_line in zip(ours.splitlines(), theirs.splitlines(), strict=True):
        (size, *our_times), (_, *their_times) = our_line.split(), their_line.split()
        row = [size]
        for a, b in zip(map(float, our_times), map(float, their_times), strict=True):
            row += [f"{a * 1e6:,.1f}", f"{b * 1e6:,.1f}", f"{a / b:.2f}"]
        rows.append(row)
    return table(["n", "Product (µs)", "M4RI", "Ratio", "Elimination (µs)", "M4RI", "Ratio"], rows)


def growth() -> tuple[str, str]:
    families = [
        ("normaliser", "five-subspaces", 1, [25, 50, 100, 200, 400]),
        ("normaliser", "spread", 4, [6, 12, 25, 50, 100]),
        ("normaliser", "flag", 1, [25, 50, 100, 200]),
        ("canonical", "two-unitriangular", 1, [16, 32, 64, 96, 128]),
    ]
    rows, series = [], {}
    for name, family, scale, sizes in families:
        costs = [measure(command(name, example(family, size)), budget=1) for size in sizes]
        points = [(scale * size, cost.seconds) for size, cost in zip(sizes, costs, strict=True)]
        (low, before), (high, after) = points[-2:]
        exponent = math.log(after / before) / math.log(high / low)
        times = ", ".join(f"{dimension}: {duration(seconds)}" for dimension, seconds in points)
        rows.append((f"`{family}`", times, f"{costs[-1].megabytes:.0f} MB", f"{exponent:.1f}"))
        series[f"{name}, {family}"] = points
    header = ["Example", "Time by dimension d", "Memory at the last", "Exponent of d at the last"]
    return table(header, rows), plot("finite-growth", series, "Dimension", "Seconds")


def thesis_normalisers() -> str:
    rows = []
    for field, size, count, seconds in THESIS_NORMALISERS:
        subspaces = [vectors(field, RANDOM.randrange(2, size - 1), size) for _ in range(count)]
        _, ours = solved("normaliser", {"field": field, "subspaces": subspaces}, "order")
        rows.append((f"GF({field})", size, count, f"{seconds} s", duration(ours)))
    return table(["Field", "d", "Subspaces", "Schwingel", "stabgen"], rows)


def thesis_forms() -> str:
    rows = []
    for size, rank, count, exponent, seconds in THESIS_FORMS:
        generators = [unitriangular(2, size) for _ in range(count)]
        problem = {"field": 2, "generators": generators, "subspace": vectors(2, rank, size)}
        order, ours = solved("canonical", problem, "group_order")
        rows.append((size, rank, count, f"2^{exponent}", f"{seconds} s", f"2^{order.bit_length() - 1}", duration(ours)))
    return table(["d", "Subspace", "Generators", "Her group", "Schwingel", "Our group", "stabgen"], rows)


publish(
    "finite",
    "## Normalisers and canonical forms",
    "`bench/finite.py` measures these. Our times are for the whole process on one thread, with reading the "
    "problem and printing the answer as JSON, and are the best of several runs.",
    "### Beside GAP",
    "GAP's `Stabilizer` lists the orbit, so only small problems can be compared. Its times leave out its "
    "start-up and the order of the group. The two programs' orders of the stabiliser are checked to agree.",
    beside_gap(),
    "### Growth with the dimension",
    "The inputs are `stabgen example NAME N`. For `flag` the problem and the answer have about d^3 entries, "
    "and for `two-unitriangular` the answer has about d^4/4.",
    *growth(),
    "### Schwingel's tables",
    "Her times, from sections 2.9 and 3.6 of the thesis, are for GAP 3 on a Pentium III. She does not give her "
    "inputs, so ours are random ones with the same parameters. The tables show a change of scale, and are no "
    "comparison of like with like. First `normaliser`, then `canonical` over GF(2):",
    thesis_normalisers(),
    thesis_forms(),
    "### GF(2) kernels beside M4RI",
    "The product of two random n by n matrices, and the reduced echelon form of one. M4RI is Debian's build, "
    "with the faster of its two eliminations. A ratio below 1 is in our favour. With AVX-512 and GFNI we use "
    "both; other processors take the method of the Four Russians, as M4RI does.",
    beside_m4ri(),
)
