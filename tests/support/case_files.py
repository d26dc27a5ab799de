"""The beam files in fixtures/verdicts, on which an earlier version gave a wrong verdict."""

import tomllib

from helpers import ROOT, changed


def case_file(name, /, **changes):
    """Return the document of a file, given by its number or by its whole name, with any changes."""
    (path,) = (ROOT / "tests" / "fixtures" / "verdicts").glob(
        f"{name}.toml" if "-" in name else f"{name}-*.toml"
    )
    return changed(tomllib.loads(path.read_text(encoding="utf-8")), **changes)
