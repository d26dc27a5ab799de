"""A report as PDF, through Typst. The content goes in as data, so a user's text is never markup."""

import json
from pathlib import Path
from typing import Any

import matplotlib

from frpbeam.files.text import legible
from frpbeam.model.errors import refuse
from frpbeam.report.blocks import Block, Calculation
from frpbeam.report.calculation import input_line, line
from frpbeam.report.document import Document
from frpbeam.report.graphics.fonts import fallback_for
from frpbeam.report.render.notation import TypstMath

_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"


def _data(block: Block) -> dict[str, Any]:
    data = {"kind": type(block).__name__, **block._asdict()}
    if isinstance(block, Calculation):
        notation = TypstMath()
        data["inputs"] = [(input_line(term, block.system, notation), term.note) for term in block.inputs]
        data["steps"] = [line(step, block.system, notation)._asdict() for step in block.steps]
    return data


def _all_legible(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _all_legible(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_all_legible(item) for item in value]
    return legible(value) if isinstance(value, str) else value


def pdf_report(document: Document) -> bytes:
    """Refuses where Typst is not installed, as on Windows on ARM."""
    try:
        import typst
    except ImportError:
        raise refuse(
            "report",
            "a PDF needs Typst, which is not installed; write an .html report and print that, "
            "or run pip install typst (on Windows on ARM, with the x64 build of Python)",
        ) from None
    content = _all_legible({**document._asdict(), "blocks": [_data(block) for block in document.blocks]})
    families, files = fallback_for("".join(set(json.dumps(content, ensure_ascii=False)) - set("ϕ")))
    folders = {
        str(Path(matplotlib.get_data_path()) / "fonts" / "ttf"),
        *(str(Path(file).parent) for file in files),
    }
    inputs = {"report": json.dumps({**content, "fonts": ["Libertinus Serif", "DejaVu Sans", *families]})}
    return typst.compile(
        str(_TEMPLATE), sys_inputs=inputs, font_paths=sorted(folders), ignore_system_fonts=True
    )
