"""The table that says which function renders each kind of result."""

from pkgutil import resolve_name

from helpers import EXAMPLES, problems

import frpbeam
from frpbeam.report import output


def test_every_renderer_in_the_table_exists():
    for kind, renderers in output.RENDERERS.items():
        assert kind in frpbeam.__all__ and "summary" in renderers
        assert all(callable(resolve_name(f"frpbeam.report.{name}")) for name in renderers.values())
    comparison = frpbeam.compare_codes(frpbeam.load(EXAMPLES / "floor-beam.toml"))
    assert problems(frpbeam.plot, comparison) == {"plot": "there is none for a CodeComparison"}
