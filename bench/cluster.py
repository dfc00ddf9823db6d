"""A census of groups of order 512, by --batch and on a local Dask cluster."""

import filecmp
import sys

from harness import SCRATCH, STABGEN, duration, measure, output, publish, scratch_file, table

GROUPS, SAMPLE, LIBRARY = 100_000, 1000, 10_494_213
DRAW = f"""
SetPrintFormattingStatus("*stdout*", false);
for k in [1 .. {SAMPLE}] do Print(CodePcGroup(SmallGroup(512, Random(1, {LIBRARY}))), "\\n"); od;
"""


def main() -> None:
    codes = output(["gap", "-q", "--quitonbreak"], DRAW).split()
    lines = (f'{{"id": {k}, "code": "{codes[k % SAMPLE]}", "order": 512}}\n' for k in range(GROUPS))
    problems = scratch_file("census.jsonl", "".join(lines))
    answers = [SCRATCH / f"census-{name}.jsonl" for name in ("batch", "cluster")]
    batch = measure([STABGEN, "aut", problems, "--batch", "--threads", "2", "-o", answers[0]], runs=1).seconds
    on_dask = [sys.executable, "-m", "stabgen.cluster", "aut", str(problems), "--workers", "2"]
    cluster = measure([*on_dask, "-o", answers[1]], runs=1).seconds
    if not filecmp.cmp(answers[0], answers[1], shallow=False):
        sys.exit("the cluster's answers differ from those of --batch")
    megabytes = answers[0].stat().st_size / 1e6
    for path in answers:
        path.unlink()

    scale = LIBRARY / GROUPS
    publish(
        "cluster",
        "## A census on a cluster",
        f"`aut` on {GROUPS:,} groups of order 512: {SAMPLE:,} drawn uniformly from GAP's library, and repeated. "
        "The cluster's time includes starting Dask, and its answers are compared with those of `--batch`.",
        table(
            ["", "Time", "Groups a second", "Share of `--batch`"],
            [
                [name, duration(seconds), f"{GROUPS / seconds:,.0f}", f"{batch / seconds:.0%}"]
                for name, seconds in (("`--batch`, two threads", batch), ("Dask, two workers", cluster))
            ],
        ),
        f"At this rate all {LIBRARY:,} groups of that order take {cluster * scale / 60:.0f} minutes on two workers, "
        f"or {2 * cluster * scale / 3600:.1f} core-hours, and their answers fill {megabytes * scale / 1000:.0f} GB. "
        "A sample of this size misses the rare groups that are much slower, so allow for some more.",
        "A hundred machines would be limited by the client, not by the algebra. Every answer passes through it to "
        f"one file, and each worker makes {megabytes / cluster / 2:.1f} MB a second, so a link of 1 Gbit/s is full "
        f"at about {125 / (megabytes / cluster / 2):.0f} workers. Beyond that, split the input among several "
        "clients. Answers are also written in order, so one slow line holds up the run once the eight tasks a "
        "thread that are in flight have finished; `--timeout` bounds that.",
    )


if __name__ == "__main__":
    main()
