"""Saving a beam file keeps the comments inside a section's outline and holes."""

import tomllib

from helpers import changed
from shapes import corners

from frpbeam.files.beam_file import to_toml
from frpbeam.files.toml.layout import comments_in


def test_saving_keeps_the_comments_of_corners():
    text = """[section]
outline = [  # clockwise
  ["0 mm", "0 mm"],  # origin
  ["400 mm", "0 mm"],
  # the soffit
  ["400 mm", "600 mm"], ["0 mm", "600 mm"],
]
holes = [
  [  # duct
    ["100 mm", "100 mm"],  # its top
    ["200 mm", "100 mm"], ["200 mm", "200 mm"],
  ],
]
"""
    moved = {"outline": corners((0, 0), (450, 0), (400, 600), (0, 600))}
    for edit in (moved, {"holes": [corners((100, 100), (200, 100), (250, 200))] * 2}, {"holes": None}):
        saved = to_toml(document := changed(tomllib.loads(text), section=edit), text)
        assert tomllib.loads(saved) == document and set(comments_in(text)) <= set(comments_in(saved))
        assert '["0 mm", "0 mm"],  # origin' in saved and "Kept from" not in saved
