"""Why there is no answer."""


class StabgenError(Exception):
    """Any reason for which stabgen gives no answer."""


class InvalidProblem(StabgenError, ValueError):
    """The problem is malformed, or is not one that the algorithm accepts."""


class LimitReached(StabgenError):
    """The problem is sound, but past a limit on size or memory."""


class TimedOut(LimitReached, TimeoutError):
    """The time allowed by `timeout` ran out."""


class MissingProgram(StabgenError):
    """An outside program that this problem needs is not installed."""


class InternalError(StabgenError):
    """A self-check failed, so the answer was withheld. This is a fault in stabgen."""
