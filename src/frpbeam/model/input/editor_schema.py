"""The beam file's keys as a JSON Schema."""

from typing import Any

from frpbeam.model.input.schema import MOST, BeamFile


def json_schema() -> dict[str, Any]:
    """Return the JSON Schema of the beam file, for editors and for the page's form."""
    schema = BeamFile.model_json_schema()
    for table in (schema, *schema["$defs"].values()):
        for name, entry in table["properties"].items():
            _tidy_entry(name, entry)
    _allow_notation(schema["$defs"])
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _tidy_entry(name: str, entry: dict[str, Any]) -> None:
    """Change pydantic's schema of one key, in place, into what an editor of TOML needs."""
    options = [option for option in entry.get("anyOf", ()) if option != {"type": "null"}]  # TOML has no null
    if len(options) == 1:
        del entry["anyOf"]
        entry.update(options[0])
    elif options:
        entry["anyOf"] = options
    entry.pop("title", None)
    if entry.get("default") is None or "x-units" in entry:  # such defaults are in N and mm
        entry.pop("default", None)
    if entry.get("type") == "array" and name in MOST:
        entry["maxItems"] = MOST[name]


def _allow_notation(tables: dict[str, Any]) -> None:
    """Widen the schemas of tables, in place, to take what `reading` expands: callouts and words."""
    supports = tables["BeamTable"]["properties"]["supports"]
    words = tables["SupportTable"]["properties"]["type"]["anyOf"]
    supports |= {"type": ["array", "string"], "items": {"anyOf": [*words, supports["items"]]}}
    for name in ("BarsTable", "StirrupsTable", "SideBarsTable", "FlangeBarsTable", "TransverseBarsTable"):
        tables[name]["required"] = ["material"]  # a callout may give the spacing
    del tables["CombinationTable"]["required"]  # `dead` is needed only if the beam has dead load
    tables["BarsTable"]["properties"]["count"]["type"] = ["integer", "string"]
