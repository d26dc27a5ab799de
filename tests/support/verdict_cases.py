"""The beams on which version 1.1.0 gave a wrong verdict."""

import tomllib

from helpers import ROOT, changed

VERDICTS = ROOT / "tests" / "fixtures" / "verdicts"


def verdict_case(name, **changes):
    """Returns the document of the one file whose name starts so, with these changes."""
    (path,) = VERDICTS.glob(f"{name}*.toml")
    return changed(tomllib.loads(path.read_text("utf-8")), **changes)
