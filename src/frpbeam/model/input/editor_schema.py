"""The beam file's keys as a JSON Schema."""

from typing import Any

from frpbeam.model.input.schema import MOST, BeamFile


def json_schema() -> dict[str, Any]:
    """The JSON Schema of the beam file, for editors and for the page's form."""
    schema = BeamFile.model_json_schema()
    for table in (schema, *schema["$defs"].values()):
        for name, entry in table["properties"].items():
            options = [option for option in entry.get("anyOf", ()) if option != {"type": "null"}]
            if len(options) == 1:  # TOML has no null
                del entry["anyOf"]
                entry.update(options[0])
            elif options:
                entry["anyOf"] = options
            entry.pop("title", None)
            if entry.get("default") is None or "x-units" in entry:  # such defaults are in N and mm
                entry.pop("default", None)
            if entry.get("type") == "array" and name in MOST:
                entry["maxItems"] = MOST[name]
    definitions = schema["$defs"]
    supports = definitions["BeamTable"]["properties"]["supports"]
    words = definitions["SupportTable"]["properties"]["type"]["anyOf"]
    supports |= {"type": ["array", "string"], "items": {"anyOf": [*words, supports["items"]]}}
    for name in (
        "BarsTable",
        "StirrupsTable",
        "SideBarsTable",
        "FlangeBarsTable",
        "TransverseBarsTable",
    ):  # a callout may give these
        definitions[name]["required"] = ["material"]
    del definitions["CombinationTable"]["required"]  # `dead` is needed only if the beam has dead load
    definitions["BarsTable"]["properties"]["count"]["type"] = ["integer", "string"]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
