"""Fonts for names in other scripts. The ones that we ship cover Latin, Greek and Cyrillic."""

import warnings
from pathlib import Path
from typing import NamedTuple


class Fallback(NamedTuple):
    families: list[str]
    files: list[str]


def fallback_for(text: str) -> Fallback:
    """Installed fonts for the letters that DejaVu Sans lacks. Warns of any that no font has."""
    from matplotlib import font_manager, get_data_path
    from matplotlib.ft2font import FT2Font

    own = FT2Font(str(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))
    missing = {letter for letter in text if letter.isprintable() and not own.get_char_index(ord(letter))}
    found = Fallback([], [])
    for path in (
        sorted(
            font_manager.findSystemFonts(),
            key=lambda path: ("bold" in path.lower(), "sans" not in path.lower(), path),
        )
        if missing
        else ()
    ):
        try:
            font = FT2Font(path)
        except (OSError, RuntimeError):
            continue
        if font.scalable and (covered := {letter for letter in missing if font.get_char_index(ord(letter))}):
            found.families.append(font.family_name)
            found.files.append(path)
            if not (missing := missing - covered):
                break
    if missing:
        warnings.warn(
            f"No installed font has {' '.join(sorted(missing)[:10])}; install one, such as Noto Sans",
            stacklevel=2,
        )
    return found
