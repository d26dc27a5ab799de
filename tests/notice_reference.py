"""Write docs/notices.md from the catalogue of notices. Run this file to rewrite it."""

from pathlib import Path

from frpbeam.model.notice_kinds import KINDS_BY_TOPIC

PAGE = Path(__file__).parent.parent / "docs" / "notices.md"
INTRODUCTION = """\
# Notices

<!-- Written by tests/notice_reference.py. Edit model/notice_kinds.py and run that script. -->

Every result has `notices`, in Python and in its JSON. `warnings` holds the same texts, in the same order.

| Field | Meaning |
|---|---|
| `id` | The kind of notice, from the tables below. An id never changes, so a program should test this |
| `severity` | A `note` only informs. A `warning` asks you to look at something |
| `text` | The message for people, which may be reworded in any release |
| `key` | The input that the notice concerns, such as `check.kb`; or null |
"""


def page_text():
    lines = [INTRODUCTION]
    for topic, kinds in KINDS_BY_TOPIC.items():
        lines += [f"## {topic}", "", "| Id | Severity | Meaning |", "|---|---|---|"]
        lines += [f"| `{id}` | {kind.severity} | {kind.meaning} |" for id, kind in kinds.items()]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page_text(), "utf-8")
