"""Runs a batch file on Dask, with the answers that `stabgen COMMAND FILE --batch` gives.

A run that was killed goes on from where it was when the same command is given again.
"""

import argparse
import codecs
import contextlib
import hashlib
import importlib.util
import io
import itertools
import os
import shutil
import stat
import sys
import tempfile
from collections import deque
from collections.abc import Iterator
from multiprocessing import forkserver
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from stabgen import _local, _native
from stabgen._commands import Options
from stabgen._journal import Journal, Stream
from stabgen.errors import InvalidProblem, LimitReached, MissingProgram, StabgenError

if TYPE_CHECKING:
    from distributed import Client, Future

__all__ = ["main"]

Line = tuple[int, bytes]

# Tasks in flight for each thread of the cluster: enough that one slow task does not starve the rest.
TASKS_PER_THREAD = 8


@contextlib.contextmanager
def rereadable(path: Path) -> Iterator[BinaryIO]:
    """The input as a file. It is read twice, so a pipe is first copied."""
    with open(os.dup(0) if path == Path("-") else path, "rb") as file:
        if stat.S_ISREG(os.fstat(file.fileno()).st_mode) and file.tell() == 0:
            yield file
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(file, copy)
            yield copy


def numbered_lines(file: BinaryIO) -> Iterator[Line]:
    """The lines that are not blank, in UTF-8, with their numbers in the file."""
    file.seek(0)
    is_wide = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    file.seek(0)
    lines = (line.encode() for line in io.TextIOWrapper(file, "utf-16", newline="\n")) if is_wide else file
    for number, line in enumerate(lines, 1):
        if line.removeprefix(codecs.BOM_UTF8).strip(b" \t\r\n\f\0"):
            yield number, line.removesuffix(b"\n")


def fingerprint(file: BinaryIO, command: str, options: dict[str, Any]) -> str:
    """Changes with anything that could change an answer."""
    file.seek(0)
    digest = hashlib.sha256()
    while block := file.read(1 << 20):
        digest.update(block)
    settings = sorted(option for option in options.items() if option[0] != "threads")
    digest.update(repr((_native.VERSION, command, settings)).encode())
    return digest.hexdigest()


def destination(output: Path, source: Path, fingerprint: str) -> Journal | Stream:
    """Where the answers go, with the care that the program takes over `-o`."""
    if (file := _native.output_file(output, source)) is None:
        return Stream(output)
    journal = Journal(file, fingerprint)
    for draft in journal.drafts:
        _native.output_file(draft, source)
    return journal


@contextlib.contextmanager
def connect(arguments: argparse.Namespace) -> Iterator["Client"]:
    needed = ["distributed"] if arguments.scheduler else ["distributed", "cryptography"]
    if absent := [name for name in needed if importlib.util.find_spec(name) is None]:
        raise MissingProgram(f"clusters need {' and '.join(absent)}: pip install 'stabgen[cluster]'")
    if not arguments.scheduler:
        # Local workers are forked from one process, which imports Dask while this one does.
        forkserver.set_forkserver_preload(["distributed", "stabgen"])
        forkserver.ensure_running()
    from distributed import Client

    with contextlib.ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(_local.start(arguments.workers, arguments.dashboard))
        if arguments.dashboard is not None:
            print(f"the dashboard, which any user here can open, is at {cluster.dashboard_link}", file=sys.stderr)
        yield stack.enter_context(Client(cluster))


def run(
    client: "Client", command: str, chunks: Iterator[list[Line]], options: dict[str, Any], journal: Journal | Stream
) -> None:
    """Keeps the cluster busy, and appends each answer when all before it are in."""
    from distributed import KilledWorker

    def task(lines: list[Line]) -> tuple[bytes, bytes]:
        # Defined here so that it travels by value, also when this module is __main__.
        from stabgen._native import Options, solve_lines

        return solve_lines(command, lines, Options(**{"threads": 1} | options))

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
    parser.add_argument("file", type=Path, metavar="FILE", help="one JSON problem a line, or - for standard input")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PATH", help="where the answers go")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler; the default is a local cluster")
    where.add_argument("--workers", type=positive, metavar="N", help="local workers; the default is one a core")
    dashboard = "serve a local cluster's dashboard, which asks for no password; it needs bokeh"
    parser.add_argument("--dashboard", type=int, metavar="PORT", help=dashboard)
    parser.add_argument("--chunk", type=positive, default=3000, metavar="LINES", help="lines in a task (3000)")
    for name, kind in Options.__annotations__.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar="N", help="as for stabgen")
    return parser


def census(arguments: argparse.Namespace) -> int:
    command = " ".join(arguments.command)
    options = {name: value for name in Options.__annotations__ if (value := getattr(arguments, name)) is not None}
    # An unknown command or a bad option is refused here, before any worker starts.
    _native.solve_lines(command, [], _native.Options(**options))
    if arguments.scheduler and arguments.dashboard is not None:
        raise InvalidProblem("--dashboard is for a local cluster; a scheduler has its own")
    with (
        rereadable(arguments.file) as file,
        destination(arguments.output, arguments.file, fingerprint(file, command, options)) as journal,
        connect(arguments) as client,
    ):
        lines = itertools.islice(numbered_lines(file), journal.answered, None)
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
