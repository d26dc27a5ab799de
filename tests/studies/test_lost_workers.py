"""A long run that is cut short keeps what it finished, and says why."""

import csv
import multiprocessing
import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager

import pytest
from helpers import EXAMPLES, XUE, example

import frpbeam
from frpbeam.cli import shared
from frpbeam.studies import chunks

BEAM = EXAMPLES / "floor-beam.toml"


class Dying(Executor):
    """Runs so many tasks, and then fails every other one."""

    def __init__(self, tasks, error):
        self.tasks, self.error = tasks, error

    def submit(self, function, *arguments):
        future, self.tasks = Future(), self.tasks - 1
        if self.tasks >= 0:
            future.set_result(function(*arguments))
        elif self.error is None:
            raise RuntimeError("cannot schedule new futures after shutdown")
        else:
            future.set_exception(self.error)
        return future


def halved_until_50(number):
    if number == 50:
        os._exit(1)
    return number / 2


def test_a_broken_process_pool():
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
        pytest.warns(UserWarning, match="stopped early.*BrokenProcessPool"),
    ):
        assert chunks.run_each(halved_until_50, range(100), pool, None) == [n / 2 for n in range(50)]


def test_an_executor_that_takes_no_more():
    with pytest.warns(UserWarning, match="stopped early.*shutdown"):
        result = frpbeam.run_batch(XUE, executor=Dying(2, None))
    assert (result.complete, len(result.rows)) == (False, 50)


def test_an_error_of_the_work_itself_is_not_blamed_on_the_executor():
    with pytest.raises(ZeroDivisionError):
        chunks.run_each(lambda number: 1 / number, [0], Dying(9, None), None)


def test_a_worker_with_another_version_is_named():
    with pytest.raises(chunks.WorkersLost, match=f"runs frpbeam {frpbeam.__version__}, not 0.1"):
        chunks._on_worker("0.1", abs, 1)


def after_first_progress(monkeypatch, happens):
    @contextmanager
    def progress_bar():
        pending = [happens]
        yield lambda done, total: pending and pending.pop()()

    monkeypatch.setattr(shared, "progress_bar", progress_bar)


def test_ctrl_c_in_reliability_keeps_the_samples(cli, monkeypatch, tmp_path):
    shorter = cli("reliability", BEAM, "--samples", 2000, "--json").json
    after_first_progress(monkeypatch, lambda: signal.raise_signal(signal.SIGINT))
    run = cli("reliability", BEAM, "--json", "--out", "r.csv", "--plot", "r.svg")
    assert (run.status, run.json["complete"], shorter["complete"]) == (130, False, True)
    assert all(run.json[key] == shorter[key] for key in ("samples", "capacity", "rupture_probability"))
    assert run.json["failure_probability"] is run.json["rupture_curve"] is None
    assert "mean strength" in (tmp_path / "r.csv").read_text("utf-8")
    printed = cli("reliability", BEAM).out
    ids = [notice["id"] for notice in run.json["notices"]]
    assert ids[0] == "interrupted" and "failure-too-remote" not in ids and "2,000 of 20,000" in printed


@pytest.mark.parametrize(("tasks", "has_index"), [(2, False), (3, True), (6, True)])
def test_reliability_stopped_in_a_later_stage(tasks, has_index):
    beam = frpbeam.load(example("floor-beam"))
    with pytest.warns(UserWarning, match="stopped early"):
        result = frpbeam.analyse_reliability(beam, samples=4000, executor=Dying(tasks, OSError()))
    assert (result.complete, result.samples, result.rupture_curve) == (False, 4000, None)
    assert (result.reliability_index is not None) == has_index
    assert result.notices[0].id == "interrupted"
    assert ("2,000 more" in result.notices[0].text) == (tasks == 3)


@pytest.fixture
def cluster(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("frpbeam.cli.cluster._POLL_SECONDS", 0.05)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with (
        pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "1s"}),
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as started,
    ):
        yield started


@pytest.mark.slow
@pytest.mark.parametrize("what", ["scheduler", "workers"])
def test_a_cluster_that_dies_in_mid_run(what, cluster, cli, monkeypatch, tmp_path):
    dying = cluster.scheduler if what == "scheduler" else cluster.workers[0]
    after_first_progress(monkeypatch, lambda: cluster.sync(dying.close))
    monkeypatch.setattr("frpbeam.cli.cluster._PATIENCE_SECONDS", 2)
    monkeypatch.setattr(chunks, "_IN_FLIGHT", 1)
    run = cli("batch", XUE, "--out", "r.csv", "--scheduler", cluster.scheduler_address)
    assert run.status == 4 and "Error: The run stopped early" in run.err
    assert ("has no workers; waiting" in run.err) == (what == "workers")
    with open(tmp_path / "r.csv", encoding="utf-8-sig", newline="") as file:
        assert len(list(csv.DictReader(file))) == 25


def test_a_cluster_with_another_version_is_refused(cluster, cli, monkeypatch):
    monkeypatch.setattr("frpbeam.cli.cluster.__version__", "99.0")
    run = cli("reliability", BEAM, "--scheduler", cluster.scheduler_address)
    assert run.status == 2 and f"{cluster.workers[0].address} has frpbeam {frpbeam.__version__}" in run.err
