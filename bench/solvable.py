"""Solvable groups beside their two parts, and equations beside the Lie algebra."""

from harness import STABGEN, Cost, duration, measure, publish, scratch_file, table

Entries = list[tuple[int, int, int]]


def cost(problem: dict[str, object]) -> Cost:
    return measure([STABGEN, "arithmetic", scratch_file("solvable.json", problem), "--format", "json", "--quiet"])


def by_lie_algebra(size: int, matrices: list[Entries]) -> Cost:
    """Entries count from 0."""
    sparse = [{"size": size, "entries": [[i + 1, j + 1, x] for i, j, x in entries]} for entries in matrices]
    return cost({"lie_algebra": sparse})


def multiplications(degree: int) -> list[Entries]:
    """Multiplication by each x^k on Z[x]/(x^degree - x - 1), for k below the degree."""

    def reduced(power: int) -> list[int]:
        return [power] if power < degree else [power - degree, power - degree + 1]

    return [[(i, j, 1) for i in range(degree) for j in reduced(i + k)] for k in range(degree)]


def row(label: str, whole: Cost, *parts: Cost) -> list[str]:
    ratio = whole.seconds / sum(part.seconds for part in parts)
    compared = " + ".join(duration(part.seconds) for part in parts)
    return [label, duration(whole.seconds), compared, f"{ratio:.1f}", f"{whole.megabytes:.0f} MB"]


def beside_its_parts(label: str, torus: list[Entries], unipotent: list[Entries]) -> list[str]:
    return row(label, *(by_lie_algebra(20, matrices) for matrices in (torus + unipotent, torus, unipotent)))


def main() -> None:
    diagonal = [[(i, i, 1)] for i in range(20)]
    upper = [[(i, j, 1)] for j in range(20) for i in range(j)]
    ring = multiplications(10)
    opposite = [[*a, *((i + 10, j + 10, -x) for i, j, x in a)] for a in ring]
    corner = [[(i, j + 10, x) for i, j, x in a] for a in ring]
    equations = [f"x[{i},{j}] - {int(i == j)}" for i in range(1, 21) for j in range(1, i + 1)]
    rows = [
        beside_its_parts("Borel subgroup of GL(20)", diagonal, upper),
        beside_its_parts("Borel subgroup of SL(2) over Q[x]/(x^10 - x - 1)", opposite, corner),
        row(
            "Unitriangular, degree 20, by equations",
            cost({"equations": equations, "degree": 20}),
            by_lie_algebra(20, upper),
        ),
    ]
    publish(
        "solvable",
        "## Solvable groups and equations",
        "Each Borel subgroup stands beside its torus and its unipotent part, run as two processes. The equations "
        "stand beside the same group given by a basis of its Lie algebra.",
        table(["Group", "Time", "Compared with", "Ratio", "Memory"], rows),
    )


if __name__ == "__main__":
    main()
