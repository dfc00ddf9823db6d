import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def program():
    """The command, as `cargo test` or `cargo build` leaves it."""
    return os.environ.get("STABGEN", Path(__file__).parents[2] / "target/debug/stabgen")
