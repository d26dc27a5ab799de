"""Turn the bytes of a text file into text, in whichever encoding it was saved."""

import codecs

from frpbeam.model.errors import quoted, refuse
from frpbeam.model.notice import Notice

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, list[Notice]]:
    """Return the text, and a warning if its code page had to be assumed."""
    encoding = encoding or next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if encoding is None and (head := data[:400]).count(0) > len(head) / 5:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    notices = []
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise refuse("encoding", f"{quoted(encoding)} is not known; try cp1252, cp1251 or utf-8") from None
    except UnicodeError:
        if encoding:
            raise refuse(name, f"is not valid {encoding} text; save it as UTF-8") from None
        text = data.decode("cp1252", "replace")
        notices.append(
            Notice(
                "encoding-assumed",
                f"{name} is not Unicode, so it was read as Windows-1252; "
                "if names look wrong, save it as UTF-8.",
            )
        )
    if "\0" in text:
        raise refuse(name, "is not a text file; save it as UTF-8 text")
    return text.replace("\u00a0", " ").replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip(
        "\x1a"
    ), notices
