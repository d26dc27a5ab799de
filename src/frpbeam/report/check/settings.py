"""The settings that a code check used: by their keys for the terminal, and in words for a report."""

from collections.abc import Iterator, Mapping

from frpbeam.analysis.check import CodeCheck
from frpbeam.model.beam import Beam
from frpbeam.model.numbers import significant
from frpbeam.report.blocks import Text

_LENGTHS = ("end_embedment", "aggregate_size", "crack_width")
_LABELS = {  # for a report; any other key is spelled with spaces
    "member": "checked as a",
    "pattern_live_load": "live load patterned",
    "sustained_live_share": "sustained share of the live load",
    "sustained_shares": "sustained shares of other loads",
    "sustained_months": "months under sustained load",
    "long_term_deflection_limit": "long-term deflection limit",
    "stiffness_factor": "shares of the gross stiffness",
    "time_factor": "time factor ξ",
    "kb": "bond coefficient kb",
    "crack_width": "crack width limit",
    "halve_stirrup_spacing": "stirrup spacing halved under high shear",
    "shear_bounds": "order of the bounds on Vc",
}


def settings_text(result: CodeCheck) -> Text:
    """Return a paragraph that lists the settings that a code check used, such as its deflection limits.

    They are named by their keys in the beam file for the terminal, and in words for a report. The load
    combinations are left out, as they have a line of their own.
    """
    by_key, in_words = [], []
    for key, value, text in _settings(result):
        by_key.append(f"{key} = {text}")
        label = _LABELS.get(key, key.replace("_", " "))
        if isinstance(value, bool):
            in_words.append(f"{label}: {'yes' if value else 'no'}")
        else:
            in_words.append(f"{label} {text}")
    return Text(f"Settings under [check]: {'; '.join(by_key)}.", "note", f"Settings: {'; '.join(in_words)}.")


def _settings(result: CodeCheck) -> Iterator[tuple[str, object, str]]:
    """Yield the key, the value and the value's text for each setting that has something to show."""
    for key, value in result.settings.items():
        if key != "combinations" and (text := _value_text(key, value, result._beam)):
            yield key, value, text


def _value_text(key: str, value: object, beam: Beam) -> str:
    """Return the value of a setting as text, in the beam's units."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float) and key in _LENGTHS:
        return beam.units.text(value, "length")
    if key.endswith("deflection_limit"):
        return f"L/{value:g}"
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {significant(share)}" for name, share in value.items())
    if isinstance(value, tuple):
        return " and ".join(significant(each, 3) for each in value)
    if isinstance(value, float):
        return significant(value)
    return str(value)
