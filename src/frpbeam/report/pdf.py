"""A report as PDF, through Typst. The content goes in as data, so a user's text is never markup."""

import json
from pathlib import Path
from typing import Any

import matplotlib
import typst

from .blocks import Block, Calculation
from .calculation import input_line, line
from .document import Document
from .fonts import fallback_for
from .notation import TypstMath

_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"


def _data(block: Block) -> dict[str, Any]:
    data = {"kind": type(block).__name__, **block._asdict()}
    if isinstance(block, Calculation):
        notation = TypstMath()
        data["inputs"] = [(input_line(term, block.system, notation), term.note) for term in block.inputs]
        data["steps"] = [line(step, block.system, notation)._asdict() for step in block.steps]
    return data


def pdf_report(document: Document) -> bytes:
    content = {**document._asdict(), "blocks": [_data(block) for block in document.blocks]}
    families, files = fallback_for("".join(set(json.dumps(content, ensure_ascii=False)) - set("ϕ")))
    folders = {
        str(Path(matplotlib.get_data_path()) / "fonts" / "ttf"),
        *(str(Path(file).parent) for file in files),
    }
    inputs = {"report": json.dumps({**content, "fonts": ["Libertinus Serif", "DejaVu Sans", *families]})}
    return typst.compile(
        str(_TEMPLATE), sys_inputs=inputs, font_paths=sorted(folders), ignore_system_fonts=True
    )
