"""`pgroup` beside ANUPQ, which comes with its own GAP in the PyPI package passagemath-gap."""

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from harness import ROOT, STABGEN, duration, measure, output, publish, scratch_file, table

PATIENCE = 25
# The machine's speed drifts, so the two programs take turns.
TURNS = 3
# The status that `timeout` then gives.
TIMED_OUT = 124
GAP = ROOT / "target/anupq/gap"


@dataclass(frozen=True)
class Trial:
    command: str
    problem: dict[str, object]
    peer: Callable[[], tuple[int, float] | None]


def run_peer(command: list[str], script: str, pattern: str) -> tuple[re.Match[str], float] | None:
    """The first line of output that matches, and the seconds until then; None if time runs out."""
    words, start = ["timeout", str(PATIENCE), "stdbuf", "-oL", *command], time.perf_counter()
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as peer:
        assert peer.stdin and peer.stdout
        with peer.stdin:
            peer.stdin.write(script)
        for line in peer.stdout:
            if found := re.search(pattern, line):
                seconds = time.perf_counter() - start
                peer.terminate()
                return found, seconds
    if peer.returncode != TIMED_OUT:
        sys.exit(f"ANUPQ failed on {script}")
    return None


def in_gap(call: str) -> tuple[int, float] | None:
    gap = [f"{GAP}/gap", "-l", str(GAP), "-q", "-A", "--quitonbreak", f"{ROOT}/bench/pgroup.g"]
    result = run_peer(gap, f"{call};", r"^result (\d+) (\d+)")
    return result and (int(result[0][1]), int(result[0][2]) / 1e9)


def standalone(keywords: str, bound: int) -> tuple[int, float] | None:
    """The length of a quotient by ANUPQ's own program, and the seconds until it reports the last class."""
    script = f"1\nname G output 1 class {bound} {keywords};\n0\n"
    result = run_peer([f"{GAP}/pkg/anupq/pq", "-i", "-k"], script, rf"class {bound} has order \d+\^(\d+)")
    return result and (int(result[0][1]), result[1])


def quotient(orders: list[int], prime: int, bound: int, exponent: int = 0) -> Trial:
    """The free product of cyclic groups, where the order 0 is infinite."""
    names = "abcde"[: len(orders)]
    generators = ", ".join(names)
    relators = ", ".join(f"{name}^{order}" for name, order in zip(names, orders, strict=True) if order)
    problem = {"presentation": f"<{generators} | {relators}>", "prime": prime, "class": bound}
    keywords = f"prime {prime} exponent {exponent} generators {{{generators}}} relators {{{relators}}}"
    return Trial("quotient", problem | {"exponent": exponent or None}, partial(standalone, keywords, bound))


def standard(code: int, order: int) -> Trial:
    return Trial("standard", {"code": str(code), "order": order}, partial(in_gap, f"StandardLength({code}, {order})"))


def descendants(code: int, order: int, step: int = 0) -> Trial:
    """Those of one step, or for 0 of all."""
    problem = {"code": str(code), "order": order, "step": step or None}
    return Trial("descendants", problem, partial(in_gap, f"DescendantCount({code}, {order}, {step})"))


def listing(prime: int, length: int) -> Trial:
    return Trial("list", {"order": prime**length}, partial(in_gap, f"GroupCount({prime}, {length})"))


TRIALS = {
    "B(3,5) to class 9": quotient([0, 0, 0], 5, 9, 5),
    "B(2,7) to class 13": quotient([0, 0], 7, 13, 7),
    "B(4,4) to class 9": quotient([0, 0, 0, 0], 2, 9, 4),
    "B(5,4) to class 7": quotient([0, 0, 0, 0, 0], 2, 7, 4),
    "C_3 * C_3 to class 18": quotient([3, 3], 3, 18),
    "C_3 * C_3 to class 19": quotient([3, 3], 3, 19),
    "C_4 * C_4 to class 15": quotient([4, 4], 2, 15),
    "C_37 * C_37 to class 13": quotient([37, 37], 37, 13),
    "Standard form, order 3^7 and rank 4": standard(336276490710173156090386948049203081392527, 3**7),
    "Standard form, order 5^6 and rank 3": standard(63330412216188477812556001024393241185487, 5**6),
    "Standard form, order 7^5 and rank 4": standard(4628349863960, 7**5),
    "Descendants of C_3^4, step 2": descendants(0, 81, 2),
    "Descendants of SmallGroup(64,196)": descendants(8658092069, 64),
    "The groups of order 64": listing(2, 6),
    "The groups of order 729": listing(3, 6),
}

CENSUS = [(2**8, False), (3**7, False), (5**6, False), (3**8, True), (5**7, True)]


def main() -> None:
    beside = []
    for name, trial in TRIALS.items():
        path = scratch_file("pgroup.json", trial.problem)
        words = [STABGEN, "pgroup", trial.command, str(path), "--format", "json", "--threads", "1", "--quiet"]
        words += ["--max-pc-length", "3000"]
        answer = json.loads(output(words))
        turns = [(measure(words, budget=0.5).seconds, trial.peer()) for _ in range(TURNS)]
        ours, peer = min(own for own, _ in turns), min((theirs for _, theirs in turns if theirs), default=None)
        if peer and peer[0] != (answer["count"] if "count" in answer else answer["pc"]["length"]):
            sys.exit(f"ANUPQ has another answer for {name}")
        beside.append(
            (name, duration(peer[1]) if peer else "unfinished", duration(ours), f"{peer[1] / ours:.0f}" if peer else "")
        )

    census = []
    for order, is_counting in CENSUS:
        words = [STABGEN, "pgroup", "list", "--order", str(order), "--format", "json", "--quiet"]
        cost = measure([*words, *["--count"] * is_counting], runs=1)
        census.append(
            (order, "counted" if is_counting else "listed", duration(cost.seconds), f"{cost.megabytes:.0f} MB")
        )

    publish(
        "pgroup",
        "## Quotients and lists of p-groups",
        f"Beside ANUPQ, on one thread. It has {PATIENCE} s, and GAP's start is left out; quotients are by its own "
        "program, without GAP. Our times include start-up and writing the answer. "
        f"Each has its best time in {TURNS} turns. The answers are compared.",
        table(["Problem", "ANUPQ", "stabgen", "Ratio"], beside),
        "On two threads:",
        table(["Order", "Groups are", "Time", "Memory"], census),
    )


if __name__ == "__main__":
    main()
