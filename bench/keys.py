"""The keys that give G by an algebra, beside their `lie_algebra` twins; and a compact unit beside bnfinit."""

import statistics

from harness import STABGEN, Cost, duration, gp_seconds, measure, publish, scratch_file, table

Matrix = list[list[int]]

PELL = "x^2 - 345678901234567891"


def cost(problem: dict[str, object], *flags: str, runs: int = 20) -> Cost:
    file = scratch_file("keys.json", problem)
    return measure([STABGEN, "arithmetic", file, "--format", "json", "--quiet", *flags], runs)


def powers_of_x(top: list[int]) -> list[Matrix]:
    """Multiplication by each x^k on Z[x]/(f), where x^n has these coefficients modulo f."""
    n = len(top)
    rows = [[int(i == j) for j in range(n)] for i in range(n)]
    while len(rows) < 2 * n:
        *lower, last = rows[-1]
        rows.append([a + last * c for a, c in zip([0, *lower], top, strict=True)])
    return [rows[k : k + n] for k in range(n)]


def row(label: str, key: str, value: object, twin: list[Matrix] | list[dict[str, object]]) -> list[str]:
    # The two take turns, since they differ by less than a machine's speed drifts.
    turns = [(cost({key: value}, runs=2), cost({"lie_algebra": twin}, runs=2)) for _ in range(12)]
    ours, other = (statistics.median(turn[side].seconds for turn in turns) for side in (0, 1))
    return [label, f"`{key}`", duration(ours), duration(other), f"{ours / other:.2f}"]


def main() -> None:
    field, cyclic = powers_of_x([1, 1, *[0] * 13]), powers_of_x([1, *[0] * 47])
    double = powers_of_x([-16, 0, 0, 32, 0, 0, -24, 0, 0, 8, 0, 0])
    flag = [[[int(i == j) for j in range(20)] for i in range(k)] for k in range(1, 20)]
    borel: list[dict[str, object]] = [
        {"size": 20, "entries": [[i, j, 1]]} for i in range(1, 21) for j in range(1, i + 1)
    ]
    rows = [
        row("Z[x]/(x^15 - x - 1)", "polynomial", "x^15 - x - 1", field),
        row("Z[x]/((x^3 - 2)^4)", "polynomial", "(x^3 - 2)^4", double),
        row("Z[C_48]", "group_ring", [[*range(2, 49), 1]], cyclic),
        row("The companion matrix of x^15 - x - 1", "centraliser_of", [field[1]], field),
        row("The same matrix", "units_of", [field[1]], field),
        row("A full flag in Q^20", "subspaces", flag, borel),
    ]
    compact = cost({"polynomial": PELL}, "--compact")
    floor = gp_seconds(f"bnfinit({PELL}, 1)", "64M")
    publish(
        "keys",
        "## Units and centralisers",
        "Each key stands beside its twin, the same group given by a basis of its Lie algebra. The two take turns, "
        "and the times are medians.",
        table(["Problem", "Key", "Time", "Twin", "Ratio"], rows),
        f"The fundamental unit of Z[x]/({PELL}) has 97 million digits. With `--compact` it takes "
        f"{duration(compact.seconds)} and {compact.megabytes:.0f} MB, which is {compact.seconds / floor:.2f} "
        f"times the {duration(floor)} of a gp process that only runs `bnfinit(f, 1)`.",
    )


if __name__ == "__main__":
    main()
