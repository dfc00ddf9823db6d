"""The GAP package beside AutPGrp, in loops over library groups inside one GAP."""

import json

from harness import ROOT, SCRATCH, STABGEN, duration, output, publish, table

ORDERS = [(2, 6), (2, 7), (2, 8), (2, 9), (3, 5), (3, 6), (5, 5)]
COUNT = 100


def main() -> None:
    link = SCRATCH / "gap/pkg/stabgen"
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(ROOT / "gap")
    script = f"Read({json.dumps(str(ROOT / 'bench/gap.g'))});\n"
    script += f'SetUserPreference("stabgen", "Program", {json.dumps(STABGEN)});\n'
    script += "".join(f"Compare({p}^{n}, {COUNT});\n" for p, n in ORDERS)
    lines = output(["gap", "-q", "--quitonbreak", "-l", f"{SCRATCH / 'gap'};"], script).splitlines()
    times = [[int(word) / 1e9 / COUNT for word in line.split()] for line in lines]
    times.append([sum(column) / len(ORDERS) for column in zip(*times, strict=True)])
    names = [*(f"{p}^{n}" for p, n in ORDERS), "All"]
    publish(
        "gap",
        "## From GAP",
        f"Loops in one GAP over {COUNT} groups of each order, drawn uniformly from its library. The times are for one "
        "group, from the call to the order: `AutomorphismGroupPGroup(P).size` for AutPGrp, and "
        "`Size(StabgenAutomorphismGroup(P))` for stabgen, whose first loop also starts the program. The last two "
        "columns add `GeneratorsOfGroup`, which makes the automorphisms as GAP's maps. The orders are compared.",
        table(
            ["Order", "AutPGrp", "stabgen", "Ratio", "With generators", "Ratio"],
            [
                [name, duration(theirs), *(cell for own in ours for cell in (duration(own), f"{theirs / own:.0f}"))]
                for name, (theirs, *ours) in zip(names, times, strict=True)
            ],
        ),
    )


if __name__ == "__main__":
    main()
