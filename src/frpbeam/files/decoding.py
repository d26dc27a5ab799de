"""Turn the bytes of a text file into text, in whichever encoding it was saved."""

import codecs

from frpbeam.model.errors import quoted, refuse
from frpbeam.model.notice import Notice

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, list[Notice]]:
    """Return the text of the file `name`, and a warning if its code page had to be assumed.

    With no `encoding` given, Unicode is tried first, then Windows-1252. Line endings become "\\n", and
    no-break spaces become spaces. Raise `InputError` if the bytes are not text.
    """
    encoding = encoding or _evident_encoding(data)
    notices = []
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise refuse("encoding", f"{quoted(encoding)} is not known; try cp1252, cp1251 or utf-8") from None
    except UnicodeError:
        if encoding:
            raise refuse(name, f"is not valid {encoding} text; save it as UTF-8") from None
        text = data.decode("cp1252", "replace")
        advice = "if names look wrong, save it as UTF-8"
        notices.append(
            Notice("encoding-assumed", f"{name} is not Unicode, so it was read as Windows-1252; {advice}.")
        )
    if "\0" in text:
        raise refuse(name, "is not a text file; save it as UTF-8 text")
    text = text.replace("\u00a0", " ").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # a byte order mark, and DOS's mark for the end of a file
    return text, notices


def _evident_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte order mark shows, or UTF-16 if many bytes are zero; else None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) <= len(head) / 5:
        return None
    if head[1::2].count(0) > head[::2].count(0):
        return "utf-16-le"
    return "utf-16-be"
