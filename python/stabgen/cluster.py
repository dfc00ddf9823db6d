"""Runs a batch file on Dask, with the answers that `stabgen COMMAND FILE --batch` gives.

With --order it runs a census: `pgroup list` in parts, which the workers write to the folder PATH.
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
import re
import shutil
import stat
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from multiprocessing import forkserver
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

from stabgen import _census, _local, _native
from stabgen._commands import Options
from stabgen._journal import Journal, Stream
from stabgen.errors import InvalidProblem, LimitReached, MissingProgram, StabgenError

if TYPE_CHECKING:
    from distributed import Client, Future

__all__ = ["main"]

T = TypeVar("T")
Line = tuple[int, bytes]
# What messages call it, and its work.
Task = tuple[str, Callable[[], T]]

CENSUS_KEYS = ("order", "rank", "class", "exponent", "count")
# The defaults of --chunk.
LINES, ROOTS = 3000, 200

# Tasks in flight for each thread of the cluster: enough that one slow task does not starve the rest.
TASKS_PER_THREAD = 8
# The parts of a census differ far more in size, and their results take no room.
PARTS_PER_THREAD = 1000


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


def in_order(client: "Client", tasks: Iterable[Task[T]], per_thread: int) -> Iterator[T]:
    """Keeps the cluster busy, and gives each result when all before it are in."""
    from distributed import KilledWorker

    numbered = enumerate(tasks)
    pending: deque[tuple[str, Future[T]]] = deque()
    while True:
        room = per_thread * max(1, sum(client.nthreads().values())) - len(pending)
        for number, (name, task) in itertools.islice(numbered, max(room, 0)):
            # In a closure, Dask does not search the arguments for tasks.
            pending.append((name, client.submit(lambda task=task: task(), pure=False, priority=-number)))
        if not pending:
            return
        name, future = pending.popleft()
        try:
            yield future.result()
        except KilledWorker:
            raise LimitReached(f"workers keep dying on {name}") from None
        except LimitReached as error:
            raise LimitReached(f"{name}: {error}") from None


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(text, end="\r", file=sys.stderr)


def run_batch(arguments: argparse.Namespace, options: dict[str, Any]) -> int:
    command, path = " ".join(arguments.words[:-1]), Path(arguments.words[-1])
    if not command or " ".join(arguments.words) in _native.commands():
        raise InvalidProblem("give a command and then a file of problems; or `pgroup list` with --order")
    # An unknown command or a bad option is refused here, before any worker starts.
    _native.solve_lines(command, [], _native.Options(**options))

    def answer(lines: list[Line]) -> tuple[bytes, bytes]:
        # Defined here so that it travels by value, also when this module is __main__.
        from stabgen._native import Options, solve_lines

        return solve_lines(command, lines, Options(**{"threads": 1} | options))

    with (
        rereadable(path) as file,
        destination(arguments.output, path, fingerprint(file, command, options)) as journal,
        connect(arguments) as client,
    ):
        lines = itertools.islice(numbered_lines(file), journal.answered, None)
        chunks = iter(lambda: list(itertools.islice(lines, arguments.chunk or LINES)), [])
        tasks = ((f"the task that starts at line {chunk[0][0]}", partial(answer, chunk)) for chunk in chunks)
        for answers, statuses in in_order(client, tasks, TASKS_PER_THREAD):
            journal.append(answers, statuses)
            show_progress(f"{journal.answered} answered")
        journal.finish()
        return journal.status


def run_census(arguments: argparse.Namespace, keys: dict[str, Any], options: dict[str, Any]) -> int:
    if arguments.words != _census.COMMAND.split() or "order" not in keys:
        raise InvalidProblem(f"--{next(iter(keys))} is for a census: `pgroup list` with --order, and no file")
    if arguments.output == Path("-"):
        raise InvalidProblem("a census needs a folder for -o")
    census = _census.Census(arguments.output.absolute(), keys, arguments.chunk or ROOTS, options)
    parts, roots = census.plan()
    census.claim()
    index = census.folder / _census.INDEX
    if not index.exists():
        with Journal(index, census.settings()) as journal, connect(arguments) as client:
            (census.folder / _census.WORK).mkdir(exist_ok=True)
            lists = ((f"the roots {one.name}", partial(census.bundles, one, size)) for one, size in roots)
            parts += itertools.chain.from_iterable(in_order(client, lists, PARTS_PER_THREAD))
            tasks = ((f"the part {part.name}", partial(census.answer, part)) for part in parts[journal.answered :])
            for entry in in_order(client, tasks, PARTS_PER_THREAD):
                journal.append(entry, bytes(1))
                show_progress(f"{journal.answered} of {len(parts)} parts")
            journal.finish()
    census.tidy()
    print(census.total(index))
    return 0


def positive(text: str) -> int:
    if (value := int(text)) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return value


def power(text: str) -> int:
    if not (match := re.fullmatch(r"(\d+)(?:\^(\d{1,4}))?", text)):
        raise argparse.ArgumentTypeError("write an integer, or a power such as 3^7")
    return int(int(match[1]) ** int(match[2] or 1))


def parser() -> argparse.ArgumentParser:
    usage = "%(prog)s COMMAND FILE -o PATH [OPTIONS]\n       %(prog)s pgroup list --order N -o PATH [OPTIONS]"
    parser = argparse.ArgumentParser(prog="python -m stabgen.cluster", usage=usage, description=__doc__)
    words = "such as aut, or tensor factor; then a file with one JSON problem a line, or - for standard input"
    parser.add_argument("words", nargs="+", metavar="COMMAND FILE", help=words)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PATH", help="where the answers go")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler; the default is a local cluster")
    where.add_argument("--workers", type=positive, metavar="N", help="local workers; the default is one a core")
    dashboard = "serve a local cluster's dashboard, which asks for no password; it needs bokeh"
    parser.add_argument("--dashboard", type=int, metavar="PORT", help=dashboard)
    chunk = f"lines in a task ({LINES}), or in a census the largest roots in one ({ROOTS})"
    parser.add_argument("--chunk", type=positive, metavar="N", help=chunk)
    for name, kind in Options.__annotations__.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar="N", help="as for stabgen")
    census = parser.add_argument_group("a census", "These are the keys of pgroup list.")
    for name in CENSUS_KEYS[:-1]:
        census.add_argument(f"--{name}", type=power, metavar="N")
    census.add_argument("--count", action="store_const", const=True, help="write no groups")
    return parser


def run(arguments: argparse.Namespace) -> int:
    options, keys = (
        {name: value for name in names if (value := getattr(arguments, name)) is not None}
        for names in (Options.__annotations__, CENSUS_KEYS)
    )
    if arguments.scheduler and arguments.dashboard is not None:
        raise InvalidProblem("--dashboard is for a local cluster; a scheduler has its own")
    return run_census(arguments, keys, options) if keys else run_batch(arguments, options)


def main() -> int:
    """Runs the command line, and returns the exit status that `stabgen` would."""
    try:
        return run(parser().parse_args())
    except KeyboardInterrupt:
        print("interrupted; the same command goes on from here", file=sys.stderr)
        return 130
    except (StabgenError, OSError, ValueError, OverflowError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 3 if isinstance(error, LimitReached | MissingProgram) else 2


if __name__ == "__main__":
    sys.exit(main())
