"""The census of p-groups, on real Dask clusters on the loopback address."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
import stabgen
from distributed import LocalCluster
from stabgen import _census


@pytest.fixture(scope="module")
def scheduler():
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as cluster:
        yield ["--scheduler", cluster.scheduler_address]


def command(folder, words, *flags):
    return [sys.executable, "-m", "stabgen.cluster", "pgroup", "list", *words.split(), "-o", folder, *flags]


def census(folder, words, *flags):
    run = subprocess.run(command(folder, words, *flags), capture_output=True, text=True)
    return run.returncode, (run.stderr if run.returncode else run.stdout).strip()


def shards(folder):
    return sorted(set(folder.glob("*.jsonl")) - {folder / "index.jsonl"})


def names(groups):
    """What no choice of a presentation changes."""
    return sorted((stabgen.pgroup_standard(pc=g["pc"]).hash, int(g["aut_order"]), g["capable"]) for g in groups)


def written(folder):
    return names(json.loads(line) for shard in shards(folder) for line in shard.read_text().splitlines())


@pytest.mark.parametrize(
    "keys",
    [
        {"order": 1},
        {"order": 5},
        {"order": 81},
        {"order": 32, "rank": 2},
        {"order": 32, "class": 1},
        {"order": 32, "class": 2},
        {"order": 32, "class": 4},
        {"order": 64, "class": 3, "exponent": 4},
    ],
)
def test_the_parts_make_up_the_list(scheduler, tmp_path, keys):
    listed = stabgen.pgroup_list(**{key.replace("class", "class_"): value for key, value in keys.items()})
    words = " ".join(f"--{key} {value}" for key, value in keys.items())
    assert census(tmp_path, words, "--chunk", "3", *scheduler) == (0, str(listed.count))
    assert listed.count > 0 and written(tmp_path) == names(listed.groups)


def test_a_count_leaves_only_its_index(scheduler, tmp_path):
    assert census(tmp_path, "--order 3^5 --count", *scheduler) == (0, "67")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["census.json", "index.jsonl"]


def test_a_killed_census_resumes_without_losing_or_repeating_a_group(tmp_path):
    folder, words = tmp_path / "groups", "--order 64 --chunk 1 --workers 1"
    with subprocess.Popen(command(folder, words), start_new_session=True) as run:
        while len(shards(folder)) < 10:
            assert run.poll() is None
            time.sleep(0.001)
        os.killpg(run.pid, signal.SIGKILL)
    assert not (folder / "index.jsonl").exists()
    # The kill cuts the journal short, which then knows of fewer shards than there are.
    partial, kept = folder / "index.jsonl.partial", {shard: shard.stat().st_ino for shard in shards(folder)}
    partial.write_bytes(partial.read_bytes()[:70])

    status, message = census(folder, words, "--seed", "1")
    assert (status, "other settings" in message) == (2, True)
    assert census(folder, words, "--max-memory", "2000000000") == (0, "267")
    assert kept == {shard: shard.stat().st_ino for shard in kept}, "no shard is written again"
    assert written(folder) == names(stabgen.pgroup_list(64).groups)


def test_a_spoiled_shard_is_noticed_and_made_again(scheduler, tmp_path):
    assert census(tmp_path, "--order 16", *scheduler) == (0, "14")
    shard = tmp_path / "rank2.jsonl"
    whole = shard.read_bytes()
    shard.write_bytes(whole.partition(b"\n")[2])
    status, message = census(tmp_path, "--order 16", *scheduler)
    assert (status, f"{shard} is missing or has changed" in message) == (2, True)
    shard.unlink()
    (tmp_path / "index.jsonl").unlink()
    assert (census(tmp_path, "--order 16", *scheduler), shard.read_bytes()) == ((0, "14"), whole)


def test_a_worker_that_cannot_see_the_folder_says_so(tmp_path):
    elsewhere = _census.Census(tmp_path, {"order": 4}, 1, {})
    with pytest.raises(stabgen.InvalidProblem, match="file system that all share"):
        elsewhere.answer(elsewhere.plan()[0][0])


@pytest.mark.parametrize(
    ("folder", "words", "cause"),
    [
        ("new", "--order 12", "prime"),
        ("new", "--order 8 --exponent 0", "exponent"),
        ("new", "--rank 2", "--order"),
        ("new", "", "--order"),
        ("new", "mine --order 8", "no file"),
        (".", "--order 8", "other files"),
        ("mine", "--order 8", "exists"),
    ],
)
def test_bad_usage_is_refused_and_writes_nothing(tmp_path, folder, words, cause):
    (tmp_path / "mine").write_text("{}")
    status, message = census(tmp_path / folder, words)
    assert (status, cause in message) == (2, True), message
    assert [path.name for path in tmp_path.iterdir()] == ["mine"]
