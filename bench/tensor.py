"""Times `stabgen tensor` against elimination in Singular and resultants in PARI/GP."""

import json
import random
from pathlib import Path

from harness import STABGEN, duration, measure, output, publish, scratch_file, table

ELIMINATION = """
LIB "matrix.lib";
ring graph = 0, (a(1..3), b(1..2), c(1..6)),
  (a(1, 2, 3, 1, 2, 2, 4, 6, 8, 10, 12), a(1, 1, 1, 1, 1), wp(1, 2, 3, 1, 2, 2, 4, 6, 8, 10, 12));
matrix f[3][3] = a(1), -a(2), a(3), 1, 0, 0, 0, 1, 0;
matrix g[2][2] = b(1), -b(2), 1, 0;
ideal equations;
for (int i = 1; i <= 6; i++) { equations[i] = c(i) - trace(wedge(tensor(f, g), i)); }
equations = nselect(std(equations), 1..5);
ring target = 0, c(1..6), wp(1..6);
size(mstd(imap(graph, equations))[2]);
quit;
"""


def command(name: str, problem: object) -> list[str | Path]:
    """The words that solve a problem on one thread."""
    path = scratch_file(f"tensor-{name}.json", problem)
    return [STABGEN, "tensor", name, path, "--format", "json", "--threads", "1", "--quiet"]


def monic(degree: int, field: int | None) -> str:
    """A random monic polynomial with a nonzero constant term."""
    choices = range(1, field) if field else [*range(-9, 0), *range(1, 10)]
    lower = [random.choice([*choices, 0] if i else choices) for i in range(degree)]
    return f"x^{degree}" + "".join(f" {c:+}*x^{i}" for i, c in enumerate(lower) if c)


def over(field: int | None) -> dict[str, int]:
    """The key that names a field."""
    return {"field": field} if field else {}


def field_name(field: int | None) -> str:
    """Its name in a table."""
    return f"GF({field})" if field else "Q"


def ideal_table() -> str:
    """I_32 by both methods, each of which must find 16 generators."""
    ours = command("ideal", {"degrees": [3, 2], "max_weight": 30})
    theirs: list[str | Path] = ["Singular", "-q", scratch_file("tensor-ideal.sing", ELIMINATION)]
    assert len(json.loads(output(ours))["generators"]) == int(output(theirs)) == 16
    mine, peer = measure(ours).seconds, measure(theirs, budget=5).seconds
    row = ["I_32, 16 generators", duration(mine), duration(peer), f"{peer / mine:.1f}", "21 min"]
    return table(["Ideal", "stabgen", "Singular", "Ratio", "Thesis (Magma 2.3, Pentium II)"], [row])


def product_row(degree: int, field: int | None) -> list[str]:
    """One product by both programs."""
    f, g = monic(degree, field), monic(degree, field)
    mine = measure(command("product", {**over(field), "factors": [f, g]})).seconds
    one = f"Mod(1, {field})" if field else "1"
    script = (
        f"f = subst({f}, x, y) * {one}; g = y^{degree} * subst({g}, x, x/y) * {one};\n"
        "print(lift(polresultant(f, g, y))); quit\n"
    )
    gp: list[str | Path] = ["gp", "-q", "-f", "-s", "1G", "-D", "nbthreads=1"]
    peer = measure([*gp, scratch_file("tensor-product.gp", script)]).seconds
    name = f"{degree} by {degree} over {field_name(field)}"
    return [name, duration(mine), duration(peer), f"{peer / mine:.1f}"]


def factor_row(m: int, n: int, field: int | None, samples: int) -> list[str]:
    """The median and the worst of some random products, and a polynomial that is none."""

    def seconds(polynomial: str, has_factors: bool) -> float:
        words = command("factor", {**over(field), "polynomial": polynomial, "degrees": [m, n]})
        assert (json.loads(output(words))["factors"] is not None) == has_factors
        return measure(words, runs=3, budget=0.2).seconds

    times = []
    for _ in range(samples):
        product = command("product", {**over(field), "factors": [monic(m, field), monic(n, field)]})
        times.append(seconds(json.loads(output(product))["polynomial"], True))
    times.sort()
    figures = [times[samples // 2], times[-1], seconds(monic(m * n, field), False)]
    return [f"{m} by {n} over {field_name(field)}", str(samples), *map(duration, figures)]


def main() -> None:
    """Measures, and publishes the section."""
    random.seed(1)
    products = [product_row(degree, field) for degree in (20, 50) for field in (None, 101, 2)]
    shapes = [(4, 5, 101, 21), (8, 8, 101, 21), (12, 12, 101, 5), (2, 50, 101, 5)]
    factors = [factor_row(*shape) for shape in [*shapes, (4, 5, None, 11), (8, 8, None, 5)]]
    publish(
        "tensor",
        "## Tensor products of polynomials",
        "`bench/tensor.py` times whole processes on one thread. Singular eliminates the coefficients "
        "of the factors over Q and takes minimal generators; stabgen's time, with `--max-weight 30`, "
        "includes its proof. The thesis's time is from Schwingel, Appendix C, §3.",
        ideal_table(),
        "The factors are random and monic, over Q with coefficients of one digit. gp takes a "
        "resultant in two variables.",
        table(["Product", "stabgen", "gp `polresultant`", "Ratio"], products),
        "Each sample is the product of two random polynomials. The last column is the proof that a "
        "random polynomial of the same degree has no factors.",
        table(["Factorisation", "Samples", "Median", "Worst", "No factors"], factors),
    )


if __name__ == "__main__":
    main()
