"""The output of a cluster run, kept so that a run that was killed can go on.

Answers are appended in order to OUTPUT.partial, so its whole lines say how far the run came.
OUTPUT.resume says which run that was, and the worst exit status so far. OUTPUT itself appears only
when it is complete.
"""

import fcntl
import json
import os
from pathlib import Path
from typing import Self

from stabgen.errors import InvalidProblem

INTERNAL_ERROR = 1


class Journal:
    """The answers so far of the run with this fingerprint."""

    def __init__(self, output: Path, fingerprint: str) -> None:
        self.output, self.fingerprint = output, fingerprint
        self.partial, self.state = (Path(f"{output}.{suffix}") for suffix in ("partial", "resume"))
        self.answered, self.status = 0, 0

    def __enter__(self) -> Self:
        self.file = self.partial.open("a+b")
        try:
            self.resume()
        except BaseException:
            self.file.close()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.file.close()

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
        worst = max(self.status, *statuses, key=lambda status: (status == INTERNAL_ERROR, status))
        if worst != self.status:
            self.status = worst
            self.save_state()
        self.file.write(answers)
        self.file.flush()
        os.fsync(self.file.fileno())
        self.answered += len(statuses)

    def finish(self) -> None:
        self.partial.replace(self.output)
        self.state.unlink()

    def save_state(self) -> None:
        draft = Path(f"{self.state}.new")
        draft.write_text(json.dumps({"fingerprint": self.fingerprint, "status": self.status}))
        draft.replace(self.state)
