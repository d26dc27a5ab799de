"""The public surface, and the files that are written from the schema. Run this file to rewrite them all."""

import inspect
import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "support"))  # for when this file is run by itself

import typer
from helpers import EXAMPLES, ROOT, example

import frpbeam
from frpbeam.cli import app
from frpbeam.codes.base import CODES
from frpbeam.files.tables.fields import FIELDS
from frpbeam.web.server import create_app

SNAPSHOT = Path(__file__).with_name("surface.json")
SCHEMA = ROOT / "src" / "frpbeam" / "beam.schema.json"
MANUAL = ROOT / "docs" / "beam-file.md"
FIXTURES = Path(__file__).parent / "fixtures" / "format-1"
SHORT_LAP = FIXTURES.parent / "verdicts" / "G14-analyse-short-lap.toml"
KEYED_BY_ID = {
    "capacities",
    "hogging_capacities",
    "deflection_models",
    "code_loads",
    "deflections",
    "crack_widths",
    "sustained_shares",
    "methods",
    "predictions",
    "codes",
    "variables",
}
KEYS_BEGIN = "A key in bold is required in its table.\n"


def json_keys(value, path):
    if isinstance(value, list):
        return {key for item in value for key in json_keys(item, path)} or {path}
    if not isinstance(value, dict) or not value:
        return {path}
    by_id = path.split(".")[-1] in KEYED_BY_ID or path in (
        "section.shear",
        "batch.rows.shear",
        "batch.rows.checks",
    )
    return {
        key for name, item in value.items() for key in json_keys(item, f"{path}.{'*' if by_id else name}")
    }


def results():
    beam, tested = (
        frpbeam.load(EXAMPLES / f"{name}.toml") for name in ("continuous-tee", "karayannis-bf10-0")
    )
    sweeps = [frpbeam.run_sweep(tested, {"name": "a"}, analysis=kind) for kind in ("section", "analyse")]
    return {
        "section": [frpbeam.analyse_section(beam)],
        "interaction": [frpbeam.interaction(frpbeam.load(EXAMPLES / "round-pile.toml"))],
        "analyse": [frpbeam.analyse_beam(each) for each in (tested, frpbeam.load(SHORT_LAP))],
        "service": [frpbeam.analyse_service(beam)],
        "check": [frpbeam.check_beam(beam, code) for code in CODES],
        "check-all": [frpbeam.compare_codes(beam)],
        "design": [
            frpbeam.design_beam(frpbeam.load(example("floor-beam", section={"height": h})))
            for h in ("550 mm", "200 mm")
        ],
        "detail": [frpbeam.detail_beam(beam)],
        "batch": [frpbeam.run_batch(FIXTURES / "schedule.csv")],
        "batch-design": [frpbeam.run_batch(FIXTURES / "schedule.csv", design=True)],
        "sweep": [*sweeps, frpbeam.run_sweep(beam, {"name": "a"}, analysis="check")],
        "reliability": [frpbeam.analyse_reliability(beam, samples=200)],
        "validate": [frpbeam.validate()],
        "method": frpbeam.list_methods(),
    }


def surface():
    python, found = [], set()
    for name in frpbeam.__all__:
        parameters = (
            inspect.signature(f).parameters.values()
            if inspect.isfunction(f := getattr(frpbeam, name))
            else None
        )
        bare = (
            inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
            if parameters is not None
            else ""
        )
        python.append(f"{name}{bare}")
    for name, each in results().items():
        found |= json_keys([result.to_dict() for result in each], name)
    commands = typer.main.get_command(app).commands
    routes = create_app().openapi()["paths"]
    return {
        "python": python,
        "commands": [
            " ".join([name, *(flag for p in command.params for flag in p.opts)])
            for name, command in commands.items()
        ],
        "routes": [
            " ".join([verb, path, *(p["name"] for p in route.get("parameters", ()))])
            for path, verbs in routes.items()
            for verb, route in verbs.items()
        ],
        "ids": [f"{method.kind} {method.id}" for method in frpbeam.list_methods()] + sorted(CODES),
        "table fields": list(FIELDS),
        "json": sorted(key for key in found if not key.startswith(("check-all.codes.*.", "design.check."))),
    }


def key_tables():
    schema, lines = frpbeam.json_schema(), []

    def table_of(entry):
        inner = entry.get("items") or entry.get("additionalProperties") or entry
        inner = inner.get("anyOf", [inner])[-1] if isinstance(inner, dict) else inner
        return schema["$defs"].get(inner.get("$ref", "").split("/")[-1]) if isinstance(inner, dict) else None

    def describe(heading, table):
        lines.extend(["", f"### {heading}", "", "| Key | Meaning | Values | Default |", "|---|---|---|---|"])
        for key, entry in table["properties"].items():
            if table is not schema or not table_of(entry):
                inner = (entry.get("anyOf") or [entry.get("items") or entry])[0]
                options = [] if key.endswith(("size", "sizes")) else inner.get("enum", ())
                values = ", ".join(
                    options
                    or dict.fromkeys(inner.get("x-units", {}).values())
                    or (table_of(entry) or {}).get("properties", ())
                )
                default = (
                    ""
                    if entry.get("default", "") in ("", []) or isinstance(entry["default"], list)
                    else f"`{json.dumps(entry['default'])}`"
                )
                name = f"**`{key}`**" if key in table.get("required", ()) else f"`{key}`"
                lines.append(f"| {name} | {entry['description']} | {values} | {default} |")

    describe("Top level", schema)
    for name, entry in schema["properties"].items():
        if table := table_of(entry):
            describe(
                {"array": f"`[[{name}]]`", "object": f"`[{name}.NAME]`"}.get(
                    entry.get("type"), f"`[{name}]`"
                ),
                table,
            )
        if name == "beam":
            describe("A support, as a table", schema["$defs"]["SupportTable"])
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    SNAPSHOT.write_text(json.dumps(surface(), indent=1) + "\n", "utf-8")
    SCHEMA.write_text(json.dumps(frpbeam.json_schema(), indent=1) + "\n", "utf-8")
    MANUAL.write_text(MANUAL.read_text("utf-8").split(KEYS_BEGIN)[0] + KEYS_BEGIN + key_tables(), "utf-8")
