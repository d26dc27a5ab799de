"""Commands that need no beam."""

import json
from pathlib import Path
from typing import Annotated

import typer

import frpbeam
from frpbeam.cli.shared import Json, option, wrote
from frpbeam.files.text import check_output, write_bytes
from frpbeam.model.errors import nearest, quoted, refuse


def new(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A beam (.toml, .json) or a table (.xlsx, .csv).")
    ],
    example: Annotated[
        str, option("--example", "Start from this example, such as slab-strip.", "NAME")
    ] = "floor-beam",
    schema: Annotated[bool, option("--schema", "Write the beam file's JSON Schema, for editors.")] = False,
) -> None:
    """Write a starter beam file, or a table for batch."""
    from frpbeam.files.beam_file import example_files, parse_document, write_document

    kind = check_output(file, ("json",) if schema else ("toml", "json", "xlsx", "csv"))
    examples = {path.stem: path for path in example_files(with_studies=True)}
    if file.exists():
        raise refuse(str(file), "exists already; choose another name, or delete it first")
    if example not in examples:
        raise refuse("--example", f"{quoted(example)} is not an example; {nearest(example, examples)}")
    if schema:
        write_bytes(file, json.dumps(frpbeam.json_schema(), indent=2).encode())
    elif kind == "toml":
        write_bytes(file, examples[example].read_bytes())
    elif kind == "json":
        write_document(parse_document(examples[example].read_text("utf-8"), example), file)
    else:
        from frpbeam.files.tables.write import Sheet, write_sheet
        from frpbeam.studies.batch.run import TEMPLATE

        write_sheet(Sheet(TEMPLATE[0], TEMPLATE[1:]), file)
    wrote(file)


def methods(as_json: Json = False) -> None:
    """List the methods, with source and range."""
    from frpbeam.report.render.terminal import show
    from frpbeam.report.studies.summary import methods_summary

    if as_json:
        print(json.dumps({"methods": [method.to_dict() for method in frpbeam.list_methods()]}))
    else:
        show(methods_summary(frpbeam.list_methods()))


def serve(
    port: Annotated[int | None, option("--port", "8765, or any free one, by default.", "N")] = None,
    no_browser: Annotated[bool, option("--no-browser", "Do not open the page.")] = False,
) -> None:
    """Open the design page, on this computer only."""
    from frpbeam.web.server import run

    run(port, open_browser=not no_browser)
