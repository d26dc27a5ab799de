"""Fixtures for the tests of the table reader."""

import pytest

import frpbeam


@pytest.fixture
def run(tmp_path):
    def batch(text, **options):
        (tmp_path / "t.csv").write_text(text, "utf-8")
        return frpbeam.run_batch(tmp_path / "t.csv", **options)

    return batch
