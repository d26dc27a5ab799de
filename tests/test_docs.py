"""The manual's examples run, and its links, lists and quoted output are true."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
import surface
from helpers import EXAMPLES, ROOT

import frpbeam
from frpbeam.analysis.check import TITLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "(?:sh|python)")], ids=lambda page: page.stem)
def test_examples_run(page, cli, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for text in blocks(page, "toml"):
        (tmp_path / text.split()[1]).write_text(text, "utf-8")
    for line in "".join(blocks(page, "sh")).splitlines():
        assert cli(*shlex.split(line)[1:]).status == 0, line
    if code := "".join(blocks(page, "python")):
        done = subprocess.run(
            [sys.executable, "-W", "error::UserWarning", "-c", code], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr


def test_the_readmes_output_is_real(cli, tmp_path):
    schedule, response = blocks(PAGES[0], "text")
    (tmp_path / "b2.toml").write_text(blocks(PAGES[0], "toml")[0], "utf-8")
    cli("design", "b2.toml", "--out", "b2-bars.toml")
    for quoted, command in (
        (schedule.replace("...\n", "").splitlines(), ("detail", "b2-bars.toml")),
        ([response], ("analyse", EXAMPLES / "basa-g1-15.toml")),
    ):
        printed = " ".join(cli(*command).out.split())
        assert all(" ".join(part.split()) in printed for part in quoted)


def test_links_lead_somewhere():
    for page in PAGES:
        for target, _, anchor in (
            link.partition("#") for link in re.findall(r'(?:\]\(|src=")([^)"]+)', page.read_text("utf-8"))
        ):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                text = path.read_text("utf-8").lower().replace("`", "")
                assert f"# {anchor.replace('-', ' ')}\n" in text, (page.name, anchor)


def test_every_key_method_and_check_is_in_the_manual():
    assert surface.MANUAL.read_text("utf-8").endswith(surface.key_tables())
    methods, codes = ((ROOT / "docs" / f"{name}.md").read_text("utf-8") for name in ("methods", "codes"))
    assert all(f"`{method.id}`" in methods for method in frpbeam.list_methods())
    assert all(f"`{id}`" in codes for id in TITLES if id != "scope")
