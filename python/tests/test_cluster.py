"""Runs on real Dask clusters, all on the loopback address."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from distributed import LocalCluster


@pytest.fixture(scope="module")
def batch(tmp_path_factory, program):
    """A file with good, bad and blank lines, and what `--batch` makes of it."""
    lines = [json.dumps({"id": n, "lie_algebra": [[[0, 1], [n, 0]]]}) for n in range(2, 400)]
    lines[3:3] = ['{"id": "bad", "lie_algebra": [[[0, 1]]]}', "", "{"]
    path = tmp_path_factory.mktemp("batch") / "problems.jsonl"
    path.write_text("\n".join(lines))
    expected = subprocess.run([program, "arithmetic", path, "--batch"], capture_output=True)
    assert (expected.returncode, expected.stdout.count(b"\n")) == (2, 400)
    return path, expected.stdout


def command(path, output, *flags):
    return [sys.executable, "-m", "stabgen.cluster", "arithmetic", path, "-o", output, "--chunk", "3", *flags]


def wait_for_answers(run, output):
    partial = Path(f"{output}.partial")
    while not partial.exists() or partial.read_bytes().count(b"\n") < 10:
        assert run.poll() is None
        time.sleep(0.005)
    return partial


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_scheduler_gives_the_answers_of_batch(batch, tmp_path, encoding):
    path, output = tmp_path / "problems", tmp_path / "answers"
    path.write_text(batch[0].read_text(), encoding=encoding)
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        assert subprocess.run(command(path, output, "--scheduler", cluster.scheduler_address)).returncode == 2
    assert output.read_bytes() == batch[1]
    assert sorted(tmp_path.iterdir()) == [output, path]


def test_a_killed_worker_costs_no_answer(batch, tmp_path):
    output = tmp_path / "answers"
    with subprocess.Popen(command(batch[0], output, "--workers", "2")) as run:
        wait_for_answers(run, output)
        # The workers are the fork server's children.
        [worker, _] = [worker for child in psutil.Process(run.pid).children() for worker in child.children()]
        worker.kill()
        assert not output.exists()
    assert (run.returncode, output.read_bytes()) == (2, batch[1])


def test_a_killed_client_resumes_without_losing_or_repeating_a_line(batch, tmp_path):
    output = tmp_path / "answers"
    with subprocess.Popen(command(batch[0], output, "--workers", "2"), start_new_session=True) as run:
        partial = wait_for_answers(run, output)
        os.killpg(run.pid, signal.SIGKILL)
    assert not output.exists()
    # A mark shows that the first line is not solved again. The last was cut short by the kill.
    kept = partial.read_bytes().replace(b'"id":2,', b'"id":0,')
    partial.write_bytes(kept[:-20])

    other = subprocess.run(command(batch[0], output, "--seed", "1"), capture_output=True, text=True)
    assert (other.returncode, "other input or options" in other.stderr) == (2, True)
    assert subprocess.run(command(batch[0], output, "--workers", "1")).returncode == 2
    assert output.read_bytes() == batch[1].replace(b'"id":2,', b'"id":0,')


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["arithmetik", "in", "-o", "out"], "arithmetic"),
        (["aut", "none", "-o", "out"], "none"),
        (["aut", "in", "-o", "in"], "replace"),
    ],
)
def test_bad_usage_is_refused_and_writes_nothing(tmp_path, words, cause):
    (tmp_path / "in").write_text("{}")
    run = subprocess.run(
        [sys.executable, "-m", "stabgen.cluster", *words], cwd=tmp_path, capture_output=True, text=True
    )
    assert (run.returncode, cause in run.stderr) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
