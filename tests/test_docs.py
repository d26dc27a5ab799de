"""The manual's examples run, and its links, lists and quoted figures are true.

CONTRIBUTING.md says how to write an example so that these tests can run it.
"""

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

DOCS = ROOT / "docs"
README = ROOT / "README.md"
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(DOCS.rglob("*.md"))]


def read(page):
    return page.read_text("utf-8")


def blocks(page, language):
    """Return the text of each of the page's code blocks in this language."""
    return re.findall(rf"```{language}\n(.*?)```", read(page), re.S)


def prose(page):
    """Return the page's text without its code blocks."""
    return re.sub(r"```.*?```", "", read(page), flags=re.S)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def files_shown_on(page):
    """Return the input files that a page shows, by name.

    A beam file has its name in a comment on its first line. A table is named just before its block.
    """
    files = {}
    for text in blocks(page, "toml"):
        if named := re.match(r"# (\S+\.toml)", text):
            files[named[1]] = text
    files.update(re.findall(r"`(\S+\.csv)`[^`]*```csv\n(.*?)```", read(page), re.S))
    return files


def run_commands(page, cli):
    """Run each line of the page's `sh` blocks, check its exit status, and return all that was printed."""
    printed = ""
    for line in "".join(blocks(page, "sh")).splitlines():
        command, _, status = line.partition("# exit status ")
        run = cli(*shlex.split(command)[1:])
        assert run.status == int(status or 0), line
        printed += run.out
    return printed


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "(?:sh|python)")], ids=name_of)
def test_examples_run(page, cli, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for name, text in files_shown_on(page).items():
        (tmp_path / name).write_text(text, "utf-8")

    printed = run_commands(page, cli)
    if page.parent.name == "jobs":
        bold_figures = re.findall(r"\*\*(\d+(?:\.\d+)?)", prose(page))
        assert set(bold_figures) <= set(re.findall(r"\d+(?:\.\d+)?", printed))

    if code := "".join(blocks(page, "python")):
        done = subprocess.run(
            [sys.executable, "-W", "error::UserWarning", "-c", code], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr


def test_the_readmes_output_is_real(cli, tmp_path):
    schedule, response = blocks(README, "text")
    (tmp_path / "b2.toml").write_text(files_shown_on(README)["b2.toml"], "utf-8")
    cli("design", "b2.toml", "--out", "b2-bars.toml")
    for quoted, command in (
        (schedule.replace("...\n", "").splitlines(), ("detail", "b2-bars.toml")),
        ([response], ("analyse", EXAMPLES / "basa-g1-15.toml")),
    ):
        printed = " ".join(cli(*command).out.split())
        assert all(" ".join(part.split()) in printed for part in quoted)


def anchors_of(page):
    """Return the anchor of each heading: its words in lower case, without punctuation, joined by hyphens."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")([^)"]+)', prose(page)):
        target, _, anchor = link.partition("#")
        path = page
        if target:
            path = page.parent / target
        assert path.exists(), link
        if anchor:
            assert anchor in anchors_of(path), link


def test_every_job_is_listed_on_the_first_page():
    index = read(DOCS / "index.md")
    assert [job.name for job in DOCS.glob("jobs/*.md") if f"(jobs/{job.name})" not in index] == []


def test_the_key_tables_are_up_to_date():
    assert read(surface.MANUAL).endswith(surface.key_tables())


def test_every_method_is_in_the_manual():
    text = read(DOCS / "methods.md")
    assert [method.id for method in frpbeam.list_methods() if f"`{method.id}`" not in text] == []


def test_every_check_is_in_the_manual():
    text = "".join(read(page) for page in (DOCS / "codes.md", *DOCS.glob("checks/*.md")))
    assert [check for check in TITLES if check != "scope" and f"`{check}`" not in text] == []


def test_every_public_name_is_in_the_api_reference():
    text = read(DOCS / "api.md")
    assert [name for name in frpbeam.__all__ if f"### `{name}`" not in text] == []
