"""Tori, beside the floor: a gp process that only runs bnfinit on the same fields."""

from harness import STABGEN, duration, example, gp_seconds, measure, publish, table

# Pavan, §4.5: seconds in Magma on a 2 GHz processor.
PAVAN = {10: 1862, 11: 17.2, 12: 169, 13: 1581}


def cyclotomic_fields(m: int) -> list[str]:
    """One polynomial for each field in Q[x]/(x^m - 1) other than Q."""
    return [f"polcyclo({d})" for d in range(3, m + 1) if m % d == 0 and d % 4 != 2]


def row(label: str, name: str, size: int, fields: list[str], *flags: str) -> list[str]:
    ours = measure([STABGEN, "arithmetic", example(name, size), "--format", "json", "--quiet", *flags])
    floor = gp_seconds(";\n".join(f"bnfinit({f}, 1)" for f in fields), "64M")
    thesis = f"{PAVAN[size]} s" if name == "cyclotomic" and size in PAVAN else ""
    ratio = f"{ours.seconds / floor:.1f}"
    return [label, thesis, duration(floor), duration(ours.seconds), ratio, f"{ours.megabytes:.0f} MB"]


def main() -> None:
    rows = [row(f"x^{m} - 1", "cyclotomic", m, cyclotomic_fields(m)) for m in (*PAVAN, 24, 30, 48, 60)]
    rows += [row(f"Z[C_{n}]", "group-ring", n, cyclotomic_fields(n)) for n in (36, 40, 48, 60, 63, 74)]
    rows.append(row("Z[x]/(x^15 - x - 1)", "order", 15, ["x^15 - x - 1"]))
    rows.append(row("Conductor 10^9 + 7 in Q(√2), `--summary`", "conductor", 10**9 + 7, ["x^2 - 2"], "--summary"))
    publish(
        "torus",
        "## Tori",
        "The examples `cyclotomic`, `group-ring`, `order` and `conductor`. The floor is a whole gp process that "
        "runs `bnfinit(f, 1)` once on each distinct field of the problem. *Pavan* is §4.5 of his thesis, from "
        "Magma on a 2 GHz processor.",
        table(["Problem", "Pavan", "Floor", "stabgen", "Ratio to the floor", "Memory"], rows),
    )


if __name__ == "__main__":
    main()
