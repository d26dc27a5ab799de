import json
import signal
from typing import NamedTuple

import pytest
from helpers import SHARED_DATA
from hypothesis import HealthCheck, settings

from frpbeam.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.register_profile(
    "thorough", deadline=None, max_examples=1500, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

signal.signal(signal.SIGINT, signal.default_int_handler)  # a run in the background inherits it as ignored


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder. A dict stands for a beam file that holds it."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        for argument in arguments:
            if isinstance(argument, dict):
                (tmp_path / "beam.json").write_text(json.dumps(argument))
        with pytest.raises(SystemExit) as stop:
            main(["beam.json" if isinstance(argument, dict) else str(argument) for argument in arguments])
        return Run(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the test data that may not be shipped is not at ../shared/data")
    return SHARED_DATA
