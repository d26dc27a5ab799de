"""Blocks as HTML: a whole report in one offline file, or a fragment for the page."""

from base64 import b64encode
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, Template

from frpbeam.files.text import legible
from frpbeam.report.blocks import Block
from frpbeam.report.calculation import input_line, line
from frpbeam.report.document import Document
from frpbeam.report.render.notation import MathML


@cache
def _template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.globals |= {
        "line": line,
        "input_line": input_line,
        "notation": MathML(),
        "kind_of": lambda block: type(block).__name__,
    }
    font = Path(__file__).parent / "templates" / "math.woff2"
    environment.globals["math_font"] = b64encode(font.read_bytes()).decode()
    return environment.get_template(name)


def html_fragment(blocks: Iterable[Block]) -> str:
    """Return headings, paragraphs, tables and other blocks as HTML for the web page, with text escaped."""
    return legible(_template("blocks.html").render(blocks=blocks))


def html_report(document: Document) -> bytes:
    """Return a report as one HTML file, in UTF-8, that needs no other file."""
    return legible(_template("report.html").render(document._asdict())).encode()


def block_styles() -> str:
    """Return the CSS for the headings, paragraphs, tables and calculations that `html_fragment` writes."""
    return _template("blocks.css").render()
