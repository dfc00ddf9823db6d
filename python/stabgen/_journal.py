"""The output of a cluster run, kept so that a run that was killed can go on.

Answers are appended in order to OUTPUT.partial, so its whole lines say how far the run came.
OUTPUT.resume says which run that was, and the worst exit status so far. OUTPUT itself appears only
when it is complete. A stream cannot be taken back, so it gets the answers directly.
"""

import fcntl
import json
import os
import sys
from pathlib import Path
from typing import Self

from stabgen import _native
from stabgen.errors import InvalidProblem

INTERNAL_ERROR = 1


def worst(*statuses: int) -> int:
    return max(statuses, key=lambda status: (status == INTERNAL_ERROR, status))


class Stream:
    """The answers of a run that writes to a device, a pipe or an open file."""

    def __init__(self, output: Path) -> None:
        self.output = output
        self.answered, self.status = 0, 0

    def __enter__(self) -> Self:
        standard = [sys.stdout.fileno(), sys.stderr.fileno()]
        if self.output != Path("-"):
            standard = [number for number in standard if os.path.samestat(os.fstat(number), self.output.stat())]
        self.file = open(os.dup(standard[0]) if standard else self.output, "ab")
        return self

    def __exit__(self, *exception: object) -> None:
        self.file.close()

    def append(self, answers: bytes, statuses: bytes) -> None:
        self.file.write(answers)
        self.file.flush()
        self.answered, self.status = self.answered + len(statuses), worst(self.status, *statuses)

    def finish(self) -> None:
        self.file.flush()


class Journal:
    """The answers so far of the run with this fingerprint."""

    def __init__(self, output: Path, fingerprint: str) -> None:
        self.output, self.fingerprint = output, fingerprint
        self.drafts = [Path(f"{output}.{suffix}") for suffix in ("partial", "resume", "resume.new")]
        self.partial, self.state, self.next_state = self.drafts
        self.answered, self.status = 0, 0

    def __enter__(self) -> Self:
        self.file = open(self.partial, "a+b", opener=self.open_draft)
        try:
            self.resume()
        except BaseException:
            self.file.close()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.file.close()

    def open_draft(self, path: str, flags: int) -> int:
        """Follows no link, and keeps the draft of a file that may be private to ourselves."""
        return os.open(path, flags | os.O_NOFOLLOW, 0o600 if self.output.exists() else 0o666)

    def resume(self) -> None:
        try:
            fcntl.flock(self.file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InvalidProblem(f"another run is writing {self.partial}") from None
        if self.partial.stat().st_size:
            state = json.loads(self.state.read_text()) if self.state.exists() else {}
            if state.get("fingerprint") != self.fingerprint:
                raise InvalidProblem(
                    f"{self.partial} is from a run with other input or options; move it away to start afresh"
                )
            self.status = state["status"]
        self.file.seek(0)
        whole = 0
        for line in self.file:
            if line.endswith(b"\n"):
                whole += len(line)
                self.answered += 1
        self.file.truncate(whole)
        self.save_state()

    def append(self, answers: bytes, statuses: bytes) -> None:
        """Adds the next answers. Their status is saved first, so that a kill cannot lose it."""
        if (status := worst(self.status, *statuses)) != self.status:
            self.status = status
            self.save_state()
        self.file.write(answers)
        self.file.flush()
        os.fsync(self.file.fileno())
        self.answered += len(statuses)

    def finish(self) -> None:
        _native.put_in_place(self.partial, self.output)
        self.state.unlink()

    def save_state(self) -> None:
        with open(self.next_state, "w", opener=self.open_draft) as file:
            json.dump({"fingerprint": self.fingerprint, "status": self.status}, file)
            file.flush()
            os.fsync(file.fileno())
        self.next_state.replace(self.state)
