"""How `aut` grows with the rank and with the prime in class 2, beside GAP's AutPGrp where that finishes."""

import json
import random
import subprocess
import sys
from dataclasses import dataclass

from harness import STABGEN, duration, measure, output, plot, publish, scratch_file, table

# The seconds that GAP has for a whole series, start-up included.
PATIENCE = 7

Matrix = list[list[int]]


@dataclass(frozen=True)
class Group:
    """A group of class 2 and exponent p, with a central generator for each alternating form."""

    prime: int
    forms: list[Matrix]

    @property
    def rank(self) -> int:
        return len(self.forms[0])

    @property
    def length(self) -> int:
        return self.rank + len(self.forms)

    def commutators(self) -> list[tuple[int, int, str]]:
        """The nontrivial [gj,gi], with generators counted from 1."""

        def word(j: int, i: int) -> str:
            return "*".join(f"g{k}^{form[j][i]}" for k, form in enumerate(self.forms, self.rank + 1) if form[j][i])

        return [(j + 1, i + 1, value) for j in range(self.rank) for i in range(j) if (value := word(j, i))]

    def problem(self) -> object:
        relations = [f"[g{j},g{i}] = {word}" for j, i, word in self.commutators()]
        return {"pc": {"prime": self.prime, "length": self.length, "relations": relations}}

    def in_gap(self) -> str:
        """A script that prints AutPGrp's order and nanoseconds."""
        lines = [f'F := FreeGroup(IsSyllableWordsFamily, {self.length}, "g");;']
        lines.append(f"c := SingleCollector(F, List([1..{self.length}], i -> {self.prime}));;")
        lines += [f"SetCommutator(c, {j}, {i}, {word.replace('g', 'F.')});" for j, i, word in self.commutators()]
        lines.append("P := GroupByRws(c);; t := NanosecondsSinceEpoch();; A := AutomorphismGroupPGroup(P);;")
        return "\n".join([*lines, 'Print("= ", A.size, " ", NanosecondsSinceEpoch() - t, "\\n");\n'])


def product(a: Matrix, b: Matrix, p: int) -> Matrix:
    return [[sum(x * y for x, y in zip(row, column, strict=True)) % p for column in zip(*b, strict=True)] for row in a]


def disguised(p: int, halves: list[Matrix]) -> Group:
    """The group with the forms H - H^T, on random generators."""
    d, draw = len(halves[0]), random.Random(0)
    lower, upper = ([[draw.randrange(p) if j < i else int(i == j) for j in range(d)] for i in range(d)] for _ in "lu")
    basis = product(lower, [row[::-1] for row in reversed(upper)], p)
    moved = [product(product(basis, half, p), [list(row) for row in zip(*basis, strict=True)], p) for half in halves]
    return Group(p, [[[(h[j][i] - h[i][j]) % p for i in range(d)] for j in range(d)] for h in moved])


def extraspecial(p: int, rank: int) -> Group:
    return disguised(p, [[[int(j == i + rank // 2) for i in range(rank)] for j in range(rank)]])


def heisenberg(p: int, rank: int) -> Group:
    """The unitriangular 3 by 3 matrices over GF(p^e), for e half the rank."""
    e = rank // 2
    script = f"print(vector({2 * e - 1}, n, Vecrev(liftall(Mod(x, ffinit({p}, {e}))^(n - 1)), {e})))"
    powers = json.loads(output(["gp", "-q", "-f"], script))
    span = range(rank)
    return disguised(p, [[[powers[j - e + i][k] if i < e <= j else 0 for i in span] for j in span] for k in range(e)])


def generic(p: int, rank: int) -> Group:
    """Three random forms."""
    draw = random.Random(rank)
    return disguised(p, [[[draw.randrange(p) for _ in range(rank)] for _ in range(rank)] for _ in range(3)])


def peer(groups: list[Group]) -> list[tuple[str, float]]:
    """AutPGrp's orders and seconds, for as many of the groups as it finishes."""
    script = 'LoadPackage("autpgrp");; SetPrintFormattingStatus("*stdout*", false);\n'
    script += "".join(group.in_gap() for group in groups)
    command = ["timeout", str(PATIENCE), "gap", "-q", "--quitonbreak"]
    lines = subprocess.run(command, input=script, capture_output=True, text=True).stdout.splitlines()
    return [(line.split()[1], int(line.split()[2]) / 1e9) for line in lines if line.startswith("= ")]


def series(name: str, groups: list[Group]) -> tuple[list[float], list[list[object]]]:
    """Our seconds for each group, and the rows of the table."""
    times: list[float] = []
    rows: list[list[object]] = []
    theirs = iter(peer(groups))
    for group in groups:
        command = [STABGEN, "aut", str(scratch_file("growth.json", group.problem())), "--format", "json"]
        cost, found = measure(command, budget=0.3), next(theirs, None)
        if found and found[0] != json.loads(output(command))["order"]:
            sys.exit(f"AutPGrp has another order for {group.problem()}")
        beside = [duration(found[1]), f"{found[1] / cost.seconds:.0f}"] if found else ["unfinished", ""]
        rows.append([name, group.prime, group.rank, duration(cost.seconds), f"{cost.megabytes:.0f} MB", *beside])
        times.append(cost.seconds)
    return times, rows


def main() -> None:
    by_rank = {
        "Extraspecial": [extraspecial(3, rank) for rank in (4, 6, 12, 24, 48)],
        "Heisenberg": [heisenberg(3, rank) for rank in (4, 6, 12, 18, 24)],
        "Generic": [generic(3, rank) for rank in (4, 6, 12, 24, 48)],
    }
    by_prime = {
        "Extraspecial": [extraspecial(p, 6) for p in (3, 11, 101, 10007, 1000003, 2**31 - 1)],
        "Heisenberg": [heisenberg(p, 4) for p in (3, 11, 101, 10007, 1000003, 2**31 - 1)],
        "Generic": [generic(p, 8) for p in (3, 11, 31, 101, 307)],
    }
    parts = []
    for variable, families in {"rank": by_rank, "prime": by_prime}.items():
        points, rows = {}, []
        for name, groups in families.items():
            times, found = series(name, groups)
            points[name] = [(getattr(group, variable), time) for group, time in zip(groups, times, strict=True)]
            rows += found
        parts.append(plot(f"aut-{variable}", points, variable, "seconds"))
        parts.append(table(["Family", "p", "Rank", "stabgen", "Memory", "AutPGrp", "Ratio"], rows))
    publish(
        "aut_growth",
        "## Automorphism groups in large rank and for large primes",
        "Groups of class 2 and exponent p, on random generators: extraspecial groups, Heisenberg groups over the "
        "field of degree half the rank, and generic groups, whose commutators are three random forms. Our times are "
        f"for the whole process, with the self-check. AutPGrp has {PATIENCE} s for each series, and where it "
        "finishes the orders are checked to agree.",
        *parts,
    )


if __name__ == "__main__":
    main()
