"""`Notice`: a warning or a note as data, so that no code has to read its English."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from frpbeam.model.notice_kinds import NOTICE_KINDS, Severity
from frpbeam.model.result import Result


@dataclass(frozen=True)
class Notice(Result):
    """A warning or a note that comes with a result.

    `id` names the kind of message and never changes, whereas `text` may be reworded in any release.
    `severity` is "note" or "warning", and follows from the id. `key` is the input that the notice
    concerns, such as "check.kb" or "beam.supports[2].embedment", or a table's field; or else None.
    """

    id: str
    severity: Severity = field(init=False)
    text: str
    key: str | None = None
    # Parts of the text, and what it is about, for the code that filters or rewords notices.
    _fact: str = field(default="", repr=False, compare=False)  # the text without its advice
    _statement: str = field(default="", repr=False, compare=False)  # for a report, with no key or command
    _message: str = field(default="", repr=False, compare=False)  # the text without the key that opens it
    _requirement: str = field(default="", repr=False, compare=False)  # the id of one that the text repeats
    _methods: tuple[str, ...] = field(default=(), repr=False, compare=False)  # the ids of those it names
    _quantity: str = field(default="", repr=False, compare=False)  # what those methods predict

    def __post_init__(self) -> None:
        if self.id not in NOTICE_KINDS:
            raise LookupError(f"the notice id {self.id!r} is not in frpbeam.model.notice_kinds")
        object.__setattr__(self, "severity", NOTICE_KINDS[self.id].severity)

    @classmethod
    def on_key(cls, id: str, key: str, message: str) -> "Notice":
        """Return a warning or a note about one input, with the text "key: message".

        `id` names the kind of notice, from `NOTICE_KINDS`. `key` names the input, such as "concrete.fc".
        """
        return cls(id, f"{key}: {message}", key, _message=message)

    @classmethod
    def with_advice(cls, id: str, fact: str, advice: str, key: str | None = None) -> "Notice":
        """Return a warning or a note whose text is a fact for everybody, and then advice for the engineer.

        A site drawing and a report show only the fact, so the fact must name no key or command. `id` names
        the kind of notice, from `NOTICE_KINDS`. `key` names any input concerned, such as "check.kb".
        """
        return cls(id, f"{fact} {advice}", key, _fact=fact)

    def stated_as(self, statement: str) -> "Notice":
        """Return a copy of this warning or note, for which a calculation report prints `statement` instead.

        The ordinary text is kept. A text that names a key of the beam file or a command needs such a
        statement, which names neither, because the report is for signing.
        """
        return replace(self, _statement=statement)

    @property
    def _without_advice(self) -> str:
        return self._fact or self.text


def texts_of(notices: Iterable[Notice]) -> tuple[str, ...]:
    """Return the text of each notice, in order."""
    return tuple(notice.text for notice in notices)


class ResultWithNotices(Result):
    """The base of results that have `notices`. Their JSON also has the texts alone, as `warnings`."""

    notices: tuple[Notice, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The text of each warning and each note that comes with this result."""
        return texts_of(self.notices)

    def _keys(self) -> tuple[str, ...]:
        keys = list(super()._keys())
        keys.insert(keys.index("notices"), "warnings")
        return tuple(keys)
