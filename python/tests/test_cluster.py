"""Runs on real Dask clusters, all on the loopback address."""

import json
import os
import signal
import socket
import ssl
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


def test_a_local_cluster_has_no_port_for_a_stranger(batch, tmp_path):
    stranger = ssl.create_default_context()
    stranger.check_hostname, stranger.verify_mode = False, ssl.CERT_NONE
    # Up to this version of TLS, the handshake itself fails for want of a key.
    stranger.maximum_version = ssl.TLSVersion.TLSv1_2
    # The run lasts until its answers, which are more than a pipe holds, have been read.
    with subprocess.Popen(command(batch[0], "-", "--workers", "1"), stdout=subprocess.PIPE, bufsize=0) as run:
        first = run.stdout.read(1)
        client = psutil.Process(run.pid)
        sockets = [one for process in (client, *client.children(recursive=True)) for one in process.net_connections()]
        ports = [one.laddr for one in sockets if one.status == psutil.CONN_LISTEN]
        assert [address.ip for address in ports] == ["127.0.0.1"] * 3, "the scheduler, a nanny and a worker"
        for address in ports:
            with socket.create_connection(address) as plain, pytest.raises(OSError):
                stranger.wrap_socket(plain)
        assert first + run.stdout.read() == batch[1]


def test_a_pipe_is_read_and_the_output_keeps_its_link_and_mode(batch, tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("earlier")
    target.chmod(0o640)
    link.symlink_to("target")
    run = subprocess.run(command("/dev/stdin", link, "--workers", "1", "--chunk", "200"), input=batch[0].read_bytes())
    assert (run.returncode, target.read_bytes(), target.stat().st_mode & 0o777) == (2, batch[1], 0o640)
    assert link.is_symlink() and sorted(tmp_path.iterdir()) == [link, target]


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
        (["aut", "in", "-o", "in"], "is an input"),
        (["aut", "in", "-o", "."], "directory"),
        (["aut", "in", "-o", "no/folder"], "cannot write"),
    ],
)
def test_bad_usage_is_refused_and_writes_nothing(tmp_path, words, cause):
    (tmp_path / "in").write_text("{}")
    run = subprocess.run(
        [sys.executable, "-m", "stabgen.cluster", *words], cwd=tmp_path, capture_output=True, text=True
    )
    assert (run.returncode, cause in run.stderr) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
