"""Write docs/api.md from the signatures and docstrings of `frpbeam.__all__`. Run this file to rewrite it.

Signatures are read from the source, so that a type such as `ArrayLike` keeps its short name.
"""

import ast
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import frpbeam
from frpbeam.model.result import Result

PAGE = Path(__file__).parent.parent / "docs" / "api.md"
SIGNATURE_WIDTH = 88  # a longer signature gets a line for each argument
BEAM_MEMBERS = ("name", "notices", "warnings", "to_dict")  # the rest of a Beam is not public

INTRODUCTION = """\
# API reference

<!-- Written by tests/api_reference.py. Edit the docstrings and run that script; do not edit this page. -->

This page lists every name that `import frpbeam` offers. [Python](python.md) shows them in use.

Numbers are in N, mm and MPa unless a description says otherwise. Every result is immutable, and has a
`to_dict()` method that returns what `--json` prints."""

PARTS_INTRODUCTION = """\
## Parts of results

You reach these objects through the results above. Their attributes are public, but the classes themselves
cannot be imported from `frpbeam`, and their names may change."""


class Member(NamedTuple):
    """A public field, property or method of a class, with the class that defines it."""

    name: str
    declaration: str
    description: str
    defined_in: type


def parse(thing) -> tuple[ast.stmt, list[str]]:
    """Return the syntax tree of a function or a class, and its lines of source."""
    source = textwrap.dedent(inspect.getsource(thing))
    return ast.parse(source).body[0], source.splitlines()


def arguments_of(function: ast.FunctionDef) -> list[str]:
    """Return each argument as it is declared, without `self`, and with the `*` before keyword arguments."""

    def declare(argument: ast.arg, default: ast.expr | None) -> str:
        if default is None:
            return ast.unparse(argument)
        return f"{ast.unparse(argument)} = {ast.unparse(default)}"

    given = function.args
    no_defaults = [None] * (len(given.args) - len(given.defaults))
    declared = list(map(declare, given.args, no_defaults + given.defaults))
    if given.kwonlyargs:
        declared += ["*", *map(declare, given.kwonlyargs, given.kw_defaults)]
    return [argument for argument in declared if argument != "self"]


def signature_of(function: ast.FunctionDef, width: float = float("inf")) -> str:
    """Return a function's signature, on one line if it fits the width."""
    arguments, returns = arguments_of(function), ast.unparse(function.returns)
    one_line = f"{function.name}({', '.join(arguments)}) -> {returns}"
    if len(one_line) <= width:
        return one_line
    lines = "".join(f"    {argument},\n" for argument in arguments)
    return f"{function.name}(\n{lines}) -> {returns}"


def own_members(kind: type) -> Iterator[Member]:
    """Yield the fields, properties and methods in a class's own body. A field's comment describes it."""
    tree, lines = parse(kind)
    for node in tree.body:
        if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
            comment = lines[node.end_lineno - 1].partition("  # ")[2]
            yield Member(node.target.id, f"{node.target.id}: {ast.unparse(node.annotation)}", comment, kind)
        elif isinstance(node, ast.FunctionDef):
            declaration = signature_of(node)
            if any("property" in ast.unparse(decorator) for decorator in node.decorator_list):
                declaration = f"{node.name}: {ast.unparse(node.returns)}"
            yield Member(node.name, declaration, ast.get_docstring(node) or "", kind)


def public_members(kind: type) -> list[Member]:
    """Return a class's public members, with those that it inherits from another of our classes."""
    members = {}
    for base in reversed(kind.__mro__):
        if base is not Result and base.__module__.startswith("frpbeam"):
            members.update({member.name: member for member in own_members(base)})
    if kind is frpbeam.Beam:
        return [members[name] for name in BEAM_MEMBERS if name in members]
    return [member for name, member in members.items() if not name.startswith("_")]


def results_named_in(declaration: str, declared_by) -> Iterator[type]:
    """Yield each class of result that a declaration names, as the module of `declared_by` knows it."""
    namespace = vars(sys.modules[declared_by.__module__])
    for word in re.findall(r"\w+", declaration):
        found = namespace.get(word)
        if inspect.isclass(found) and Result in found.__mro__[1:]:
            yield found


def parts_of_results(functions: list, classes: list[type]) -> dict[type, str]:
    """Return the unlisted classes that public names lead to, each with a place where it is found."""
    parts: dict[type, str] = {}

    def visit(declaration: str, declared_by, place: str) -> None:
        for kind in results_named_in(declaration, declared_by):
            if kind not in classes and kind not in parts:
                parts[kind] = place
                visit_members(kind)

    def visit_members(kind: type) -> None:
        for member in public_members(kind):
            visit(member.declaration, member.defined_in, f"{kind.__name__}.{member.name}")

    for kind in classes:
        visit_members(kind)
    for function in functions:
        visit(signature_of(parse(function)[0]), function, f"{function.__name__}()")
    return parts


def describe_function(function) -> list[str]:
    """Return the paragraphs on one function."""
    tree, _ = parse(function)
    signature = signature_of(tree, SIGNATURE_WIDTH)
    return [f"### `{function.__name__}`", f"```py\n{signature}\n```", ast.get_docstring(tree) or ""]


def describe_class(kind: type, place: str = "") -> list[str]:
    """Return the paragraphs on one class. `place` says where a part of a result is found."""
    paragraphs = [f"### `{kind.__name__}`", ast.get_docstring(parse(kind)[0]) or ""]
    if place:
        paragraphs.append(f"Found in `{place}`.")
    items = []
    for member in public_members(kind):
        item = f"- `{member.declaration}`"
        if member.description:
            item += f": {' '.join(member.description.split())}"
        items.append(item)
    return [*paragraphs, "\n".join(items)]


def api_reference() -> str:
    """Return the whole page, as Markdown."""
    public = [getattr(frpbeam, name) for name in frpbeam.__all__]
    functions = [thing for thing in public if not inspect.isclass(thing)]
    classes = [thing for thing in public if inspect.isclass(thing)]

    paragraphs = [INTRODUCTION, "## Functions"]
    for function in functions:
        paragraphs += describe_function(function)
    paragraphs.append("## Classes")
    for kind in classes:
        paragraphs += describe_class(kind)
    paragraphs.append(PARTS_INTRODUCTION)
    parts = parts_of_results(functions, classes)
    for kind in sorted(parts, key=lambda part: part.__name__):
        paragraphs += describe_class(kind, parts[kind])
    return "\n\n".join(paragraph for paragraph in paragraphs if paragraph) + "\n"


if __name__ == "__main__":
    PAGE.write_text(api_reference(), "utf-8")
