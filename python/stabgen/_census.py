"""`pgroup list` in parts, whose groups go straight from the workers to a folder.

A group of order p^n has exponent-p class at most 2, or else its largest quotient of class 2 is one
capable group of smaller order: its root. So the parts are the ranks of the first kind, and bundles of
roots. Workers list the roots too, and the client learns only where each bundle starts in their files.

Every file appears whole or not at all, and depends only on the census. So a part that is done twice
does no harm, and one whose file is there need not be done again.
"""

import contextlib
import itertools
import json
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from stabgen import _native
from stabgen._answers import decode
from stabgen._encode import encode
from stabgen.errors import InternalError, InvalidProblem

COMMAND = "pgroup list"
SETTINGS, INDEX, WORK = "census.json", "index.jsonl", "work"
# A smaller root has more descendants, so a bundle holds this many times fewer for each factor p.
# The largest part has 33% of the groups of order 3^7, against 45% with 10.
SHRINKAGE = 100

Keys = dict[str, Any]


@dataclass(frozen=True)
class Bundle:
    """So many roots, from this byte of a file of them."""

    file: str
    start: int
    size: int


@dataclass(frozen=True)
class Part:
    """The groups with these keys, and with a bundle only those that descend from it."""

    name: str
    keys: Keys
    bundle: Bundle | None = None


@dataclass(frozen=True)
class Census:
    """The keys of `pgroup list`, and how and where they are answered. It travels to the workers."""

    folder: Path
    keys: Keys
    chunk: int
    options: dict[str, Any]

    def settings(self) -> str:
        """All that the files depend on. A limit is not among it, so one may be raised before resuming."""
        own = {"version": _native.VERSION, "seed": self.options.get("seed", 0), "chunk": self.chunk}
        return encode(COMMAND, own | self.keys) + "\n"

    def solve(self, keys: Keys) -> _native.Solved:
        return _native.solve(COMMAND, encode(COMMAND, keys), _native.Options(**{"threads": 1} | self.options))

    def plan(self) -> tuple[list[Part], list[tuple[Part, int]]]:
        """The parts of class at most 2; and the lists of roots, each with the size of its bundles."""
        # The program refuses bad keys here, and its cyclic group shows the prime and the length.
        self.solve(self.keys | {"class": 0, "count": True})
        cyclic = decode(self.solve({"order": self.keys["order"], "rank": 1}).write("json")).groups
        if not cyclic:
            return [Part("trivial", self.keys)], []
        prime, length = cyclic[0].pc.prime, cyclic[0].pc.length
        ranks = [rank for rank in range(1, length + 1) if self.keys.get("rank", rank) == rank]
        classes = {rank: 1 if rank == length else 2 for rank in ranks}
        shallow = [
            Part(f"rank{rank}", self.keys | {"rank": rank, "class": own})
            for rank, own in classes.items()
            if self.keys.get("class", own) == own
        ]
        # Each further class takes a generator.
        further = self.keys.get("class", 3) - 2
        law = {key: value for key, value in self.keys.items() if key == "exponent"}
        roots = [
            (
                Part(f"rank{rank}-length{short}", law | {"order": prime**short, "rank": rank, "class": 2}),
                max(1, self.chunk // SHRINKAGE ** (length - 1 - short)),
            )
            for short in range(2, length - further + 1)
            for rank in ranks
            if further > 0 and rank < short
        ]
        return shallow, roots

    def claim(self) -> None:
        """Takes an empty folder, or one that holds this very census."""
        self.folder.mkdir(exist_ok=True)
        mark = self.folder / SETTINGS
        if not mark.exists() and any(path.name != WORK or not is_work(path) for path in self.folder.iterdir()):
            raise InvalidProblem(f"{self.folder} holds other files; give a new folder")
        if not mark.exists():
            (self.folder / WORK).mkdir(exist_ok=True)
            with self.draft() as file, contextlib.suppress(FileExistsError):
                file.write(self.settings().encode())
                sync(file)
                # Of two runs that start together, only one makes the link.
                os.link(file.name, mark)
        if mark.read_text() != self.settings():
            raise InvalidProblem(f"{self.folder} holds a census with other settings, which are in {SETTINGS}")

    @contextlib.contextmanager
    def draft(self) -> Iterator[BinaryIO]:
        path = self.folder / WORK / f"{uuid.uuid4().hex}.draft"
        try:
            with open(path, "xb") as file:
                yield file
        finally:
            path.unlink(missing_ok=True)

    def keep(self, path: Path, lines: Iterable[bytes]) -> None:
        """Writes the lines to a file, unless it is there already."""
        if not (self.folder / SETTINGS).exists():
            raise InvalidProblem(f"a worker cannot see {self.folder}; it must be on a file system that all share")
        if not path.exists():
            with self.draft() as file:
                file.writelines(lines)
                sync(file)
                os.replace(file.name, path)

    def groups(self, keys: Keys) -> Iterator[bytes]:
        """Each group as a line of JSON. The answer has one a line, and passes through a file to spare memory."""
        with tempfile.NamedTemporaryFile() as answer:
            self.solve(keys).save("json", Path(answer.name))
            missing = None
            for line in answer:
                if line.startswith(b'  "count": '):
                    missing = int(line.partition(b":")[2].strip(b' ",\n'))
                elif line.startswith(b"    {") and missing:
                    missing -= 1
                    yield line.strip(b" ,\n") + b"\n"
        if missing != 0:
            raise InternalError(f"the answer to {keys} does not have one line for each group")

    def bundles(self, roots: Part, size: int) -> list[Part]:
        """On a worker: lists the capable groups among these, and parts them."""
        path = self.folder / WORK / f"{roots.name}.jsonl"
        self.keep(path, (line for line in self.groups(roots.keys) if json.loads(line)["capable"]))
        parts: list[Part] = []
        with open(path, "rb") as file:
            start = 0
            while lines := list(itertools.islice(file, size)):
                parts.append(Part(f"{roots.name}-{len(parts) + 1}", self.keys, Bundle(path.name, start, len(lines))))
                start += sum(map(len, lines))
        return parts

    def problems(self, part: Part) -> Iterator[Keys]:
        if part.bundle is None:
            yield part.keys
            return
        with open(self.folder / WORK / part.bundle.file, "rb") as file:
            file.seek(part.bundle.start)
            for line in itertools.islice(file, part.bundle.size):
                yield part.keys | {"ancestor": json.loads(line)["pc"]}

    def answer(self, part: Part) -> bytes:
        """On a worker: writes a part's shard, and returns its line of the index."""
        if self.keys.get("count"):
            path = self.folder / WORK / f"{part.name}.count"
            counts = (decode(self.solve(keys).write("json")).count for keys in self.problems(part))
            self.keep(path, (b"%d\n" % count for count in counts))
            entry = {"count": sum(map(int, path.read_bytes().split()))}
        else:
            path = self.folder / f"{part.name}.jsonl"
            self.keep(path, (line for keys in self.problems(part) for line in self.groups(keys)))
            with open(path, "rb") as file:
                entry = {"count": sum(1 for _ in file), "bytes": file.tell()}
        return encode(COMMAND, {"part": part.name} | entry).encode() + b"\n"

    def total(self, index: Path) -> int:
        """The number of groups in an index, after a check that none of its shards has been lost or cut."""
        total = 0
        with open(index, "rb") as file:
            for entry in map(json.loads, file):
                shard = self.folder / f"{entry['part']}.jsonl"
                if "bytes" in entry and not (shard.exists() and shard.stat().st_size == int(entry["bytes"])):
                    raise InvalidProblem(f"{shard} is missing or has changed; remove it and {index}, and run again")
                total += int(entry["count"])
        return total

    def tidy(self) -> None:
        shutil.rmtree(self.folder / WORK, ignore_errors=True)


def is_work(path: Path) -> bool:
    """Whether this is all that a run left, which was killed before it had marked its folder."""
    return path.is_dir() and all(file.suffix == ".draft" for file in path.iterdir())


def sync(file: BinaryIO) -> None:
    file.flush()
    os.fsync(file.fileno())
