"""A report as PDF, through Typst. The content goes in as data, so a user's text is never markup."""

import json
from collections.abc import Sequence
from pathlib import Path

import matplotlib

from frpbeam.files.text import legible
from frpbeam.model.errors import refuse
from frpbeam.report.blocks import Block, Calculation, Heading, Tabular, Text
from frpbeam.report.calculation import input_line, line
from frpbeam.report.document import Document
from frpbeam.report.graphics.fonts import fallback_for
from frpbeam.report.render.notation import TypstMath

_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"
_BUILT_IN_FONTS = ("Libertinus Serif", "DejaVu Sans")  # Typst brings the first, and Matplotlib the second
_STEPS_ON_THE_LAST_PAGE = 7  # at least; they fill about a third of a page
_ROWS_IN_A_STEP = 2  # rows of a table are about half as tall as a step


def pdf_report(document: Document) -> bytes:
    """Return a report as a PDF file. Raise `InputError` where Typst is missing, as on Windows on ARM."""
    try:
        import typst
    except ImportError:
        raise refuse(
            "report",
            "a PDF needs Typst, which is not installed; write an .html report and print that, "
            "or run pip install typst (on Windows on ARM, with the x64 build of Python)",
        ) from None
    content = document._asdict() | {"blocks": _blocks_as_data(document.blocks)}
    content = {key: _all_legible(value) for key, value in content.items()}
    characters = set(json.dumps(content, ensure_ascii=False)) - {"ϕ"}  # the font for formulas has that one
    families, files = fallback_for("".join(characters))
    folders = {str(Path(file).parent) for file in files}
    folders.add(str(Path(matplotlib.get_data_path()) / "fonts" / "ttf"))
    inputs = {"report": json.dumps(content | {"fonts": [*_BUILT_IN_FONTS, *families]})}
    return typst.compile(
        str(_TEMPLATE), sys_inputs=inputs, font_paths=sorted(folders), ignore_system_fonts=True
    )


def _blocks_as_data(blocks: Sequence[Block]) -> list[dict[str, object]]:
    """Return each block as the template reads it.

    If little or nothing follows the calculations, their last few steps are kept on the last page.
    """
    data = []
    steps_to_keep = _STEPS_ON_THE_LAST_PAGE
    for block in reversed(blocks):
        fields: dict[str, object] = {"kind": type(block).__name__, **block._asdict()}
        if isinstance(block, Calculation):
            fields |= _calculation_as_data(block, steps_to_keep)
            steps_to_keep = max(steps_to_keep - len(block.steps), 0)
        elif isinstance(block, Tabular) and block.keep_whole:
            steps_to_keep = max(steps_to_keep - len(block.rows) // _ROWS_IN_A_STEP, 0)
        elif not isinstance(block, Heading | Text):
            steps_to_keep = 0
        data.append(fields)
    return data[::-1]


def _calculation_as_data(block: Calculation, steps_to_keep: int) -> dict[str, object]:
    """Return a calculation's formulas in Typst's notation, and how many last steps stay with what follows."""
    notation = TypstMath()
    kept_steps = steps_to_keep
    if block.verdict:
        kept_steps = max(kept_steps, 1)  # a verdict never stands alone at the top of a page
    return {
        "inputs": [(input_line(term, block.system, notation), term.note) for term in block.inputs],
        "steps": [line(step, block.system, notation)._asdict() for step in block.steps],
        "kept_steps": kept_steps,
        "is_near_the_end": steps_to_keep > 0,
    }


def _all_legible(value: object) -> object:
    """Return nested dicts and lists with the control characters of every string replaced."""
    if isinstance(value, dict):
        return {key: _all_legible(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_all_legible(item) for item in value]
    if isinstance(value, str):
        return legible(value)
    return value
