"""What the benchmarks share: timing whole processes, tables, plots and the performance page.

Each script prints its section. With `--write` it also replaces that section of
docs/performance.md and saves its plots beside it. `STABGEN` names another binary to measure.
"""

import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STABGEN = os.environ.get("STABGEN", str(ROOT / "target/release/stabgen"))
SCRATCH = ROOT / "target/bench"
WRITE = "--write" in sys.argv

SCRATCH.mkdir(parents=True, exist_ok=True)


@dataclass(frozen=True)
class Cost:
    """The wall time and the peak resident memory of a process."""

    seconds: float
    megabytes: float


def measure(command: Sequence[str | Path], runs: int = 20, budget: float = 2.0) -> Cost:
    """The best of up to `runs` runs, stopping after `budget` seconds. Output is discarded."""

    def timed(words: Sequence[str | Path]) -> float:
        start = time.perf_counter()
        subprocess.run(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start

    # A child's peak memory starts at its parent's, so a small parent has to report it.
    with tempfile.NamedTemporaryFile("r") as report:
        times = [timed(["/usr/bin/time", "-f", "%M", "-o", report.name, *command])]
        kilobytes = int(report.read().split()[-1])
    while len(times) < runs and sum(times) < budget:
        times.append(timed(command))
    return Cost(min(times), kilobytes / 1024)


def output(command: Sequence[str | Path], stdin: str = "") -> str:
    """What a command prints."""
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True, check=True).stdout


def scratch_file(name: str, content: object) -> Path:
    """Saves a string as it is, and anything else as JSON."""
    path = SCRATCH / name
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


def gp_command(stack: str) -> list[str]:
    """gp on one thread, with a stack of this size."""
    return ["gp", "-q", "-f", "-D", f"parisize={stack}", "-D", "nbthreads=1"]


def gp_seconds(script: str, stack: str, budget: float = 2.0) -> float:
    """The time of a whole gp process that runs a script."""
    return measure([*gp_command(stack), scratch_file("floor.gp", f"{script};\nquit\n")], budget=budget).seconds


def example(name: str, *arguments: object) -> Path:
    """A file that holds one of the built-in problems."""
    words = [name, *map(str, arguments)]
    return scratch_file("-".join(words) + ".json", output([STABGEN, "example", *words]))


def duration(seconds: float) -> str:
    """A time to about three figures, with its unit."""
    value, unit = (seconds * 1000, "ms") if seconds < 1 else (seconds, "s")
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table, with every column but the first set to the right."""
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, rule, *rows])


def plot(
    name: str, series: Mapping[str, Sequence[tuple[float, float]]], x_label: str, y_label: str, scatter: bool = False
) -> str:
    """Draws the series on logarithmic axes, and returns the Markdown that shows the picture.

    A scatter compares two times, so it gets lines on which their ratio is a power of ten.
    """
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": name})
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for label, points in series.items():
        xs, ys = zip(*points, strict=True)
        axes.loglog(xs, ys, "o" if scatter else "o-", markersize=3, label=label)
    axes.set(xlabel=x_label, ylabel=y_label)
    for axis, (low, high) in ((axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim())):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())
    if scatter:
        (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
        axes.set_autoscale_on(False)
        powers = [math.log10(y / x) for points in series.values() for x, y in points]
        for power in range(math.floor(min(powers)), math.ceil(max(powers)) + 1):
            slope = 10.0**power
            start, end = max(left, bottom / slope), min(right, top / slope)
            axes.plot([start, end], [start * slope, end * slope], "--", color="grey", linewidth=0.7)
            x = start**0.15 * end**0.85
            ratio = f"{10 ** max(-power, 0)}:{10 ** max(power, 0)}"
            axes.annotate(ratio, (x, x * slope), color="grey", ha="right", va="bottom")
    axes.grid(alpha=0.3)
    figure.legend(fontsize="small", loc="outside lower center", ncols=2, frameon=False)
    figure.savefig(SCRATCH / f"{name}.png")
    if WRITE:
        figure.savefig(ROOT / f"docs/{name}.svg", metadata={"Date": None, "Creator": None})
    return f"![{y_label} against {x_label}]({name}.svg)"


def publish(section: str, *paragraphs: str) -> None:
    """Prints a section, which starts with its own `##` heading, and with `--write` stores it."""
    text = "\n\n".join(paragraphs)
    print(text)
    if WRITE:
        page = ROOT / "docs/performance.md"
        start, end = f"<!-- {section} -->", f"<!-- /{section} -->"
        block, old = f"{start}\n{text}\n{end}", page.read_text()
        new, found = re.subn(f"{start}.*{end}", lambda _: block, old, flags=re.DOTALL)
        page.write_text(new if found else f"{old}\n{block}\n")
