"""Runs a batch file on Dask, with the answers that `stabgen COMMAND FILE --batch` gives.

A run that was killed goes on from where it was when the same command is given again.
"""

import argparse
import codecs
import hashlib
import importlib.util
import io
import itertools
import logging
import sys
from collections import deque
from collections.abc import Iterator
from multiprocessing import forkserver
from pathlib import Path
from typing import TYPE_CHECKING, Any

from stabgen import _native
from stabgen._commands import Options
from stabgen._journal import Journal
from stabgen.errors import InvalidProblem, LimitReached, MissingProgram, StabgenError

if TYPE_CHECKING:
    from distributed import Client, Future

__all__ = ["main"]

Line = tuple[int, bytes]

# Tasks in flight for each thread of the cluster: enough that one slow task does not starve the rest.
TASKS_PER_THREAD = 8
# The profiler and the monitors feed only the dashboard, which is off.
LOCAL_SETTINGS = {
    "distributed.worker.multiprocessing-method": "forkserver",
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.interval": "1h",
    "distributed.admin.tick.interval": "1s",
}


def numbered_lines(path: Path) -> Iterator[Line]:
    """The lines that are not blank, in UTF-8, with their numbers in the file."""
    with path.open("rb") as file:
        lines: Iterator[bytes] = file
        if file.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            lines = (line.encode() for line in io.TextIOWrapper(file, "utf-16", newline="\n"))
        for number, line in enumerate(lines, 1):
            if line.removeprefix(codecs.BOM_UTF8).strip(b" \t\r\n\f\0"):
                yield number, line.removesuffix(b"\n")


def fingerprint(path: Path, command: str, options: dict[str, Any]) -> str:
    """Changes with anything that could change an answer."""
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256")
    digest.update(repr((_native.VERSION, command, sorted(options.items()))).encode())
    return digest.hexdigest()


def connect(scheduler: str | None, workers: int | None) -> "Client":
    if importlib.util.find_spec("distributed") is None:
        raise MissingProgram("clusters need Dask: pip install 'stabgen[cluster]'")
    if not scheduler:
        # Local workers are forked from one process, which imports Dask while this one does.
        forkserver.set_forkserver_preload(["distributed", "stabgen"])
        forkserver.ensure_running()
    import dask.config
    from distributed import Client

    if scheduler:
        return Client(scheduler)
    dask.config.set(LOCAL_SETTINGS)
    # stabgen keeps its own limit on memory.
    local = {"host": "127.0.0.1", "dashboard_address": None, "memory_limit": None}
    return Client(n_workers=workers, threads_per_worker=1, silence_logs=logging.CRITICAL, **local)


def run(
    client: "Client", command: str, chunks: Iterator[list[Line]], options: dict[str, Any], journal: Journal
) -> None:
    """Keeps the cluster busy, and appends each answer when all before it are in."""
    from distributed import KilledWorker

    def task(lines: list[Line]) -> tuple[bytes, bytes]:
        # Defined here so that it travels by value, also when this module is __main__.
        from stabgen._native import Options, solve_lines

        return solve_lines(command, lines, Options(**options))

    pending: deque[tuple[int, Future[tuple[bytes, bytes]]]] = deque()
    while True:
        room = TASKS_PER_THREAD * max(1, sum(client.nthreads().values())) - len(pending)
        for chunk in itertools.islice(chunks, max(room, 0)):
            first = chunk[0][0]
            # In a closure, Dask does not search the lines for tasks.
            pending.append((first, client.submit(lambda chunk=chunk: task(chunk), pure=False, priority=-first)))
        if not pending:
            return
        first, future = pending.popleft()
        try:
            journal.append(*future.result())
        except KilledWorker:
            raise LimitReached(f"workers keep dying on the task that starts at line {first}") from None
        if sys.stderr.isatty():
            print(f"{journal.answered} answered", end="\r", file=sys.stderr)


def positive(text: str) -> int:
    if (value := int(text)) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return value


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m stabgen.cluster", description=__doc__)
    parser.add_argument("command", nargs="+", metavar="COMMAND", help="such as: aut, or tensor factor")
    parser.add_argument("file", type=Path, metavar="FILE", help="one JSON problem a line")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PATH", help="where the answers go")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler; the default is a local cluster")
    where.add_argument("--workers", type=positive, metavar="N", help="local workers; the default is one a core")
    parser.add_argument("--chunk", type=positive, default=3000, metavar="LINES", help="lines in a task (3000)")
    for name, kind in Options.__annotations__.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar="N", help="as for stabgen")
    return parser


def census(arguments: argparse.Namespace) -> int:
    command = " ".join(arguments.command)
    options = {name: value for name in Options.__annotations__ if (value := getattr(arguments, name)) is not None}
    # An unknown command or a bad option is refused here, before any worker starts.
    _native.solve_lines(command, [], _native.Options(**options))
    if arguments.output.exists() and arguments.output.samefile(arguments.file):
        raise InvalidProblem("the output would replace the input")
    with (
        Journal(arguments.output, fingerprint(arguments.file, command, options)) as journal,
        connect(arguments.scheduler, arguments.workers) as client,
    ):
        lines = itertools.islice(numbered_lines(arguments.file), journal.answered, None)
        run(
            client,
            command,
            iter(lambda: list(itertools.islice(lines, arguments.chunk)), []),
            options,
            journal,
        )
        journal.finish()
        return journal.status


def main() -> int:
    """Runs the command line, and returns the exit status that `stabgen` would."""
    try:
        return census(parser().parse_args())
    except KeyboardInterrupt:
        print("interrupted; the same command goes on from here", file=sys.stderr)
        return 130
    except (StabgenError, OSError, ValueError, OverflowError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 3 if isinstance(error, LimitReached | MissingProgram) else 2


if __name__ == "__main__":
    sys.exit(main())
