"""Importing this module lets a benchmark import the modules of tests/support and tests/reference."""

import sys
from pathlib import Path

for folder in ("support", "reference"):
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / folder))
