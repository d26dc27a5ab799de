"""The beam files in fixtures/verdicts and fixtures/checks, on which a verdict is easy to get wrong."""

import tomllib

from helpers import ROOT, changed

import frpbeam

CHECK_CASES = ROOT / "tests" / "fixtures" / "checks"


def case_file(name, /, **changes):
    """Return the document of a file, given by its number or by its whole name, with any changes."""
    (path,) = (ROOT / "tests" / "fixtures" / "verdicts").glob(
        f"{name}.toml" if "-" in name else f"{name}-*.toml"
    )
    return changed(tomllib.loads(path.read_text(encoding="utf-8")), **changes)


def check_case(name, **changes):
    """Return the document of the one file in fixtures/checks that matches a pattern, with any changes."""
    (path,) = CHECK_CASES.glob(f"{name}.toml")
    return changed(frpbeam.load(path).to_dict(), **changes)
