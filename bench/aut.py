"""`aut` beside GAP's AutPGrp package, on samples of the small groups and on hard families."""

import json
import subprocess
import sys
import time
from dataclasses import dataclass

from harness import ROOT, STABGEN, duration, measure, plot, publish, scratch_file, table

SAMPLES = {"256": (256, 200), "512": (512, 200), "3^7": (3**7, 100), "5^6": (5**6, 100)}
FAMILIES = {
    "Extraspecial, 2^11": 'ExtraspecialGroup(2^11, "-")',
    "Extraspecial, 3^7": 'ExtraspecialGroup(3^7, "+")',
    "Extraspecial, 5^5": 'ExtraspecialGroup(5^5, "+")',
    "Elementary abelian, 2^10": "ElementaryAbelianGroup(2^10)",
    "Abelian, 2^21": "AbelianGroup([2, 2, 2, 4, 4, 4, 8, 8, 64])",
    "Dihedral, 2^60": "DihedralGroup(2^60)",
    "Sylow 2-subgroup of GL(7,2)": "Sylow(GL(7, 2), 2)",
    "Sylow 3-subgroup of SL(3,27)": "Sylow(SL(3, 27), 3)",
    "Sylow 2-subgroup of Sz(32)": "Sylow(Sz(IsPermGroup, 32), 2)",
    "Sylow 2-subgroup of Sym(32)": "Sylow(SymmetricGroup(32), 2)",
    "Sylow 3-subgroup of Sym(81)": "Sylow(SymmetricGroup(81), 3)",
    "Free 2-group of rank 2 and class 6": "TwoGeneratorQuotient({a, b} -> [], 2, 6)",
    "C_2 * C_4 to class 11": "TwoGeneratorQuotient({a, b} -> [a^2, b^4], 2, 11)",
}
PATIENCE = 30
BATCH = [STABGEN, "aut", "-", "--batch", "--threads", "1"]


@dataclass(frozen=True)
class Trial:
    """A problem, with AutPGrp's order and seconds if it finished."""

    problem: str
    order: str | None = None
    peer_seconds: float | None = None


def ask_gap(call: str, seconds: int) -> list[Trial]:
    command = ["timeout", str(seconds), "gap", "-q", "--quitonbreak", str(ROOT / "bench/aut.g")]
    # Running out of time or memory leaves the last problem without its figures.
    lines = subprocess.run(command, input=call, capture_output=True, text=True).stdout.splitlines()
    rows = [line.split() for line in lines if line.startswith("{")]
    return [Trial(row[0], row[1], int(row[2]) / 1e9) if row[1:] else Trial(row[0]) for row in rows]


def each_in_a_batch(trials: list[Trial]) -> list[float]:
    """The best time for each line, from writing it to reading its answer. Orders are compared."""
    times = []
    with subprocess.Popen(BATCH, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        assert program.stdin and program.stdout
        for trial in trials:
            tries = []
            for _ in range(3):
                start = time.perf_counter()
                program.stdin.write(trial.problem.encode() + b"\n")
                program.stdin.flush()
                answer = program.stdout.readline()
                tries.append(time.perf_counter() - start)
            if trial.order not in (None, json.loads(answer)["order"]):
                sys.exit(f"AutPGrp has another order for {trial.problem}")
            times.append(min(tries))
    return times


def main() -> None:
    points: dict[str, list[tuple[float, float]]] = {}
    totals: dict[str, tuple[int, float, float]] = {}
    for name, (order, count) in SAMPLES.items():
        trials = ask_gap(f"Sample({order}, {count});", 3600)
        theirs = [trial.peer_seconds for trial in trials if trial.peer_seconds]
        assert len(theirs) == count, f"AutPGrp did not finish the groups of order {name}"
        points[f"order {name}"] = list(zip(theirs, each_in_a_batch(trials), strict=True))
        path = scratch_file("groups.jsonl", "".join(trial.problem + "\n" for trial in trials))
        totals[f"order {name}"] = count, sum(theirs), measure([*BATCH[:2], path, *BATCH[3:]]).seconds
    counts, their_totals, our_totals = zip(*totals.values(), strict=True)
    totals["all"] = sum(counts), sum(their_totals), sum(our_totals)
    least = {name: min(theirs / ours for theirs, ours in pairs) for name, pairs in points.items()}
    least["all"] = min(least.values())
    samples = [
        (name, count, duration(theirs), duration(ours), f"{theirs / ours:.0f}", f"{least[name]:.0f}")
        for name, (count, theirs, ours) in totals.items()
    ]

    families = []
    for name, group in FAMILIES.items():
        [trial] = ask_gap(f"Show({group});", PATIENCE + 5)
        [ours], peer = each_in_a_batch([trial]), trial.peer_seconds
        if peer:
            points.setdefault("families", []).append((peer, ours))
        ratio = f"{peer / ours:.0f}" if peer else ""
        families.append((name, duration(peer) if peer else "unfinished", duration(ours), ratio))

    publish(
        "aut",
        "## Automorphism groups",
        "Beside GAP's AutPGrp package, on one thread. Its times are for `AutomorphismGroupPGroup` alone. Ours are "
        "for `--batch`, with reading the pc code, the self-check and writing the answer; the totals include our "
        "start-up. All orders are checked to agree.",
        "The samples are drawn uniformly from GAP's library. Debian's has no groups of order 3^7, so those are "
        "random central extensions of groups of order 3^6.",
        table(["Sample", "Groups", "AutPGrp", "stabgen", "Ratio", "Least ratio on one group"], samples),
        plot("aut-scatter", points, "AutPGrp, seconds", "stabgen, seconds", scatter=True),
        f"On hard families, where AutPGrp has {PATIENCE} s and GAP's default memory:",
        table(["Group", "AutPGrp", "stabgen", "Ratio"], families),
    )


if __name__ == "__main__":
    main()
