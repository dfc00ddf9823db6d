"""Conjugacy, beside the floor: a gp process that only runs bnfinit and bnfisprincipal on the same field."""

import json
from pathlib import Path

from harness import STABGEN, duration, example, gp_command, gp_seconds, measure, output, publish, scratch_file, table

STACK = "256M"

# The action of x on the ring of integers and on a prime ideal that is not principal.
IDEALS = """
bnf = bnfinit(f, 1); nf = bnf.nf;
action(ideal) = my(h = idealhnf(nf, ideal)); h = h * qflll(h); \
  h^-1 * matconcat([nfeltmul(nf, Mod(x, f), v) | v <- Vec(h)]);
rows(a) = [[Str(e) | e <- Vec(v)] | v <- Vec(a)];
forprime(p = 2, , P = idealprimedec(nf, p)[1]; if(bnfisprincipal(bnf, P, 0), break));
print([rows(action(1)), rows(action(P)), P.p]);
"""
FIELDS = ["x^2 + 10^15 + 37", "x^3 - 10^9 - 9", "x^6 + 10007", "x^12 + 23", "x^16 + 5", "polcyclo(23)"]

Rows = list[list[int]]


def pair(a: Rows, b: Rows) -> Path:
    """A file with the problem for two matrices."""
    images = [[list(map(str, row)) for row in x] for x in (a, b)]
    return scratch_file("pair.json", {"matrices": images[:1], "images": images[1:]})


def seconds(problem: Path, test: str | None) -> float:
    """The time for a problem whose first failing test is known."""
    command: list[str | Path] = [STABGEN, "conjugate", problem, "--format", "json", "--quiet"]
    if (found := json.loads(output(command)).get("test")) != test:
        raise SystemExit(f"{problem}: the test that fails is {found}, not {test}")
    return measure(command, budget=1.0).seconds


def field_row(f: str) -> list[str]:
    a, b, p = json.loads(output(gp_command(STACK), f"f = {f};{IDEALS}"))
    ours = seconds(pair(a, b), "ideal class")
    script = f"bnf = bnfinit({f}, 1); bnfisprincipal(bnf, idealprimedec(bnf, {p})[1], 0)"
    floor = gp_seconds(script, STACK, budget=1.0)
    return [f"`{f}`", duration(floor), duration(ours), f"{ours / floor:.1f}"]


def size_row(n: int) -> list[object]:
    # An odd number of copies of the ideal is not free, and an even number is.
    odd = n // 2 - 1 + n // 2 % 2
    cases = [("disguised", n, None), ("ideal-classes", odd + 1, None), ("ideal-classes", odd, "ideal class")]
    return [n, *(duration(seconds(example(name, size), test)) for name, size, test in cases)]


def prime_row(power: int, excess: int) -> list[str]:
    p = 10**power + excess
    glued = seconds(pair([[0, 1], [0, p]], [[0, 2], [0, p]]), "congruence")
    # The forms x² + p²y² and 2x² + 2xy + (p² + 1)y²/2, of conductor p in Q(i).
    order = seconds(pair([[0, 1], [-p * p, 0]], [[1, 2], [-(p * p + 1) // 2, -1]]), "congruence")
    return [f"10^{power} + {excess}", duration(glued), duration(order)]


def main() -> None:
    primes = [(3, 9), (6, 3), (9, 7), (12, 39), (18, 3)]
    publish(
        "conjugate",
        "## Conjugacy",
        "The ring of integers of a field against a prime ideal that is not principal. The floor is a whole gp "
        "process that runs `bnfinit(f, 1)` and `bnfisprincipal`.",
        table(["Field", "Floor", "stabgen", "Ratio to the floor"], map(field_row, FIELDS)),
        "Growth with the size n, on the examples `disguised` and `ideal-classes`. The latter has the even and the "
        "odd number of blocks that are nearest to n/2, and a commutant of dimension about n²/2.",
        table(["n", "Random, yes", "Ideals, yes", "Ideals, no"], map(size_row, range(10, 61, 10))),
        'A "no" that rests on a congruence modulo a prime p in the conductor, where an orbit has about p points.',
        table(["p", "In Q × Q", "In Q(i)"], (prime_row(*prime) for prime in primes)),
    )


if __name__ == "__main__":
    main()
