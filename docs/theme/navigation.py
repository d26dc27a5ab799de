"""A MkDocs hook that lets `nav` name pages by a pattern, so that a new page needs no entry of its own."""

from pathlib import Path


def on_config(config):
    """Replace each pattern in `nav` with the pages that match it and are not listed by name."""
    docs = Path(config.docs_dir)
    listed = set(_entries_in(config.nav))

    def expand(entry):
        """Return the list of entries that one entry stands for. A section is a dict of one title."""
        if isinstance(entry, dict):
            [(title, contents)] = entry.items()
            if isinstance(contents, list):
                return [{title: expand_all(contents)}]
        elif "*" in entry:
            pages = sorted(path.relative_to(docs).as_posix() for path in docs.glob(entry))
            return [page for page in pages if page not in listed]
        return [entry]

    def expand_all(entries):
        return [expanded for entry in entries for expanded in expand(entry)]

    config.nav = expand_all(config.nav)


def _entries_in(nav):
    """Yield every page and pattern that `nav` names, at any depth."""
    if isinstance(nav, str):
        yield nav
    elif isinstance(nav, dict):
        yield from _entries_in(list(nav.values()))
    else:
        for entry in nav:
            yield from _entries_in(entry)
