"""Real processes: a Dask scheduler with workers on loopback, and a command that is interrupted."""

import os
import signal
import subprocess
import sys
import time
from functools import partial

import polars as pl
import pytest

import ecl_engine
from ecl_engine import progress
from ecl_engine.inputs import large_tapes
from ecl_engine.inputs.stretches import Stretch
from ecl_engine.partitions import worker_pool
from ecl_engine.partitions.scratch import Scratch
from ecl_engine.partitions.store import Store
from ecl_engine.results import saving
from support import random_history

BOOK = random_history(3, loans=90, dates=2)
pytestmark = pytest.mark.slow


def test_a_worker_is_killed_and_the_figures_are_the_same(tmp_path):
    distributed = pytest.importorskip("distributed")
    killed = []
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):

        def kill_one(what, done, _):
            if "pass 2" in what and done == 1 and not killed:
                killed.append(next(iter(client.run(os.getpid).values())))
                os.kill(killed[0], getattr(signal, "SIGKILL", signal.SIGTERM))

        token = progress.listener.set(kill_one)
        try:
            found = ecl_engine.compare(
                BOOK, ["iracp_bank", "rbi_2026"], cluster=cluster.scheduler_address, partitions=3, scratch=tmp_path
            )
        finally:
            progress.listener.reset(token)
    expected = ecl_engine.compare(BOOK, ["iracp_bank", "rbi_2026"])
    assert killed
    assert found.summary == expected.summary
    assert found.runs["rbi_2026"].loans.equals(expected.runs["rbi_2026"].loans)


@pytest.mark.parametrize("workers_see_the_tape", [True, False])
def test_workers_read_the_tape_and_write_the_files_of_a_run_in_memory(tmp_path, monkeypatch, workers_see_the_tape):
    distributed = pytest.importorskip("distributed")
    named = BOOK.with_columns(borrower_name=pl.when(pl.col("loan_id") == "L80").then(pl.lit("=शर्मा")))
    named.write_csv(tape := tmp_path / "tape.csv")
    whole = ecl_engine.run(tape, "rbi_2026").save(tmp_path / "whole")
    monkeypatch.setattr(large_tapes, "LARGE", 10)
    monkeypatch.setattr(large_tapes, "PIECE_BYTES", 2000)
    read_here, part = [], Stretch.part
    monkeypatch.setattr(Stretch, "part", lambda self, *rest: read_here.append(self.start) or part(self, *rest))
    for name in ("write_csv", "write_parquet"):
        monkeypatch.setattr(saving, name, partial(_only_small_files, getattr(saving, name)))

    def set_up_worker():
        from ecl_engine.inputs import stretches
        from ecl_engine.partitions import reordering

        reordering.PARTITION_ROWS = 25
        if not workers_see_the_tape:
            stretches.Stretch.is_here = lambda _: False

    quiet = {"dashboard_address": None, "host": "127.0.0.1", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **quiet) as cluster, distributed.Client(cluster) as client:
        client.run(set_up_worker)
        run = ecl_engine.run(tape, "rbi_2026", cluster=cluster.scheduler_address, partitions=3, scratch=tmp_path)
    assert (len(set(read_here)) == 2) == workers_see_the_tape
    assert (run.save(tmp_path / "parts") / "manifest.json").read_bytes() == (whole / "manifest.json").read_bytes()


def _only_small_files(write, path, table, **options):
    assert path.name not in ("loans.csv", "loans.parquet", "values.parquet", "memory.parquet")
    write(path, table, **options)


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot send Ctrl-C to one process there")
def test_ctrl_c_stops_cleanly_and_leaves_nothing(tmp_path):
    BOOK.write_csv(tmp_path / "tape.csv")
    command = [
        sys.executable,
        "-m",
        "ecl_engine",
        "run",
        "tape.csv",
        "--policy",
        "rbi_2026",
        "--partitions",
        "30",
        "--out",
        "run",
    ]
    process = subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    while process.poll() is None and not any(tmp_path.glob(".ecl-scratch-*/rows")):
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert (b"Traceback" in process.communicate()[1], process.returncode) == (False, 130)
    assert [each.name for each in tmp_path.iterdir()] == ["tape.csv"]


def test_a_task_that_outlives_its_run_leaves_no_scratch(tmp_path):
    scratch = Scratch(tmp_path)
    table = Store(scratch.path) / "rows" / 1
    table.put(0, BOOK)
    scratch.delete()
    with pytest.raises(FileNotFoundError):
        table.put(1, BOOK)
    assert list(tmp_path.iterdir()) == []


def test_a_cluster_that_loses_every_worker_is_not_waited_for(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    quiet = {"dashboard_address": None, "host": "127.0.0.1", "protocol": "tcp://"}
    with (
        distributed.LocalCluster(n_workers=1, processes=False, **quiet) as cluster,
        worker_pool.worker_pool(cluster.scheduler_address, tmp_path) as on_cluster,
    ):
        monkeypatch.setattr(worker_pool, "_PATIENCE", 1)
        cluster.scale(0)
        cluster.sync(cluster._correct_state)
        with pytest.raises(ecl_engine.EclError, match="no worker for 1 seconds"):
            on_cluster("Adding", abs, [-1])


def test_a_task_that_times_out_is_an_error_and_not_waited_for(tmp_path):
    distributed = pytest.importorskip("distributed")

    def time_out(_):
        raise TimeoutError("the share did not answer")

    quiet = {"dashboard_address": None, "host": "127.0.0.1", "protocol": "tcp://"}
    with (
        distributed.LocalCluster(n_workers=1, processes=False, **quiet) as cluster,
        worker_pool.worker_pool(cluster.scheduler_address, tmp_path) as on_cluster,
        pytest.raises(ecl_engine.EclError, match="could not finish: the share did not answer"),
    ):
        on_cluster("Adding", time_out, [1])


def test_the_next_run_clears_the_scratch_of_a_killed_one_and_spares_one_in_use(tmp_path):
    dying = "import os, sys, ecl_engine.partitions.scratch as s; kept = s.Scratch(sys.argv[1]); os._exit(9)"
    subprocess.run([sys.executable, "-c", dying, tmp_path])
    (left,) = (each for each in tmp_path.iterdir() if each.is_dir())
    first, second = Scratch(tmp_path), Scratch(tmp_path)
    assert [each.exists() for each in (left, first.path, second.path)] == [False, True, True]
