"""Fonts for names in other scripts. The ones that we ship cover Latin, Greek and Cyrillic."""

import warnings
from pathlib import Path
from typing import NamedTuple


class Fallback(NamedTuple):
    """The installed fonts that supply letters which our own font lacks: their names and their files."""

    families: list[str]
    files: list[str]


def fallback_for(text: str) -> Fallback:
    """Return installed fonts for the letters of `text` that DejaVu Sans lacks. Warn of any that none has."""
    from matplotlib import font_manager, get_data_path
    from matplotlib.ft2font import FT2Font

    own = FT2Font(str(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))
    missing = {letter for letter in text if letter.isprintable() and not own.get_char_index(ord(letter))}
    fallback = Fallback([], [])
    if not missing:
        return fallback
    for path in sorted(font_manager.findSystemFonts(), key=_regular_sans_first):
        try:
            font = FT2Font(path)
        except (OSError, RuntimeError):
            continue
        covered = {letter for letter in missing if font.get_char_index(ord(letter))}
        if font.scalable and covered:
            fallback.families.append(font.family_name)
            fallback.files.append(path)
            missing -= covered
        if not missing:
            return fallback
    warnings.warn(
        f"No installed font has {' '.join(sorted(missing)[:10])}; install one, such as Noto Sans",
        stacklevel=2,
    )
    return fallback


def _regular_sans_first(path: str) -> tuple[bool, bool, str]:
    """Return a sorting key for font files that puts bold fonts last, and sans-serif fonts before others."""
    return "bold" in path.lower(), "sans" not in path.lower(), path
