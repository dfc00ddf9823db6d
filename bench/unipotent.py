"""Unipotent groups: the band algorithm beside the paper's recursion, its growth, and Lie types."""

import math

from harness import STABGEN, Cost, duration, example, measure, plot, publish, table

# De Graaf and Pavan, Table 1: seconds in GAP 4 on a 2 GHz processor.
PAPER = {"g": {6: 0.7, 7: 3, 8: 24, 9: 204}, "h": {6: 0.4, 7: 3, 8: 16, 9: 133}}
DERIVED_SIZES = [6, 7, 8, 9, 12, 14]
SIZES = [*DERIVED_SIZES, 20, 30, 50, 70, 100]
NILRADICALS = [("G2", 14, 6), ("F4", 52, 24), ("E6", 78, 36), ("E7", 133, 63), ("E8", 248, 120)]


def cost(name: str, *size: int, method: str = "bands") -> Cost:
    problem = example(name, *size)
    return measure([STABGEN, "arithmetic", problem, "--format", "json", "--method", method], budget=1)


def main() -> None:
    bands = {name: {n: cost(name, n) for n in SIZES} for name in PAPER}
    derived = {name: {n: cost(name, n, method="derived") for n in DERIVED_SIZES} for name in PAPER}

    def cells(name: str, n: int) -> list[str]:
        return [
            f"{PAPER[name][n]} s" if n in PAPER[name] else "",
            duration(derived[name][n].seconds) if n in derived[name] else "refused",
            duration(bands[name][n].seconds),
        ]

    header = [f"{name}_n, {column}" for name in PAPER for column in ("paper", "derived", "bands")]
    growth = {name: math.log2(costs[100].seconds / costs[50].seconds) for name, costs in bands.items()}
    series = {f"{name}_n, paper (2 GHz, GAP)": list(times.items()) for name, times in PAPER.items()}
    for method, results in (("derived", derived), ("bands", bands)):
        series |= {f"{name}_n, {method}": [(n, c.seconds) for n, c in costs.items()] for name, costs in results.items()}
    exceptional = [(*row, cost(f"nilradical-{row[0].lower()}")) for row in NILRADICALS]

    publish(
        "unipotent",
        "## Unipotent groups",
        "`stabgen example g N | stabgen arithmetic - --format json`, and the same for `h`, with the self-check "
        "and the printing. *Paper* is de Graaf and Pavan's Table 1, from GAP on a 2 GHz processor. *Derived* "
        "is their algorithm here, on sparse matrices. *Bands* is the default.",
        table(["n", *header], [[n, *cells("g", n), *cells("h", n)] for n in SIZES]),
        f"From n = 50 to 100 the time grows as n^{growth['g']:.1f} for g_n and as n^{growth['h']:.1f} for h_n. "
        f"The answer for g_100 has entries of over 3,000 digits, and takes {bands['g'][100].megabytes:.0f} MB.",
        plot("unipotent", series, "n", "seconds"),
        "The nilradicals of the exceptional Lie algebras, from their simple root elements on a Chevalley basis:",
        table(
            ["Type", "Degree", "dim G", "Time", "Memory"],
            [[*row, duration(c.seconds), f"{c.megabytes:.0f} MB"] for *row, c in exceptional],
        ),
    )


if __name__ == "__main__":
    main()
