"""The envelope of an X12 EDI file: its separators, and the counts that show whether it is whole.

A file holds interchanges (ISA to IEA), of groups (GS to GE), of transactions (ST to SE). Each is a run of segments,
such as `QTY*QD*12.5*KH~`, whose first element is its name. The sender chooses the separators.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from loadrules.core.errors import InputError, quote
from loadrules.formats.source import Source

_START = re.compile(rb"ISA([^\w\s])\d\d\1|GS([^\w\s])PT\2|ST([^\w\s])867\3")
_MARKS_AND_SPACE = b"\xef\xbb\xbf\xff\xfe \t\r\n"
_PADDING = " \t\r\n\x1a"
"""What may lie between segments. The last is the end-of-file mark of old systems."""
_HEADER_CHARACTERS = 400
_ISA_ELEMENTS = 16
_CLOSERS = {"ISA": "IEA", "GS": "GE", "ST": "SE"}
_COUNTED = {"IEA": "groups", "GE": "transactions", "SE": "segments"}
_RESEND_FIX = "Ask the sender for the file again, and do not edit it."


class Segment(NamedTuple):
    number: int
    """Its place in the file, from 1."""
    elements: list[str]

    def element(self, position: int) -> str:
        """An element by X12's numbering, so that QTY02 is 2 and the name is 0. Empty if it is left off."""
        return self.elements[position].strip() if position < len(self.elements) else ""


class Transaction(NamedTuple):
    kind: str
    """Its number in the standard, such as 867."""
    segments: list[Segment]
    """From ST to SE."""
    is_test: bool
    """Whether its interchange is marked as test data."""


@dataclass
class _Envelope:
    """An interchange, group or transaction that has been opened and not yet closed."""

    header: Segment
    contents: int = 0


def is_x12(source: Source) -> bool:
    """Whether a file begins with an interchange, or with usage whose outer envelopes have been taken off."""
    return bool(_START.match(source.head(_HEADER_CHARACTERS).replace(b"\0", b"").lstrip(_MARKS_AND_SPACE)))


def transactions(text: str, name: str) -> Iterator[Transaction]:
    """Each transaction of the file called `name`. Refuses a file that is cut short or has lost a part."""
    envelopes: list[_Envelope] = []
    body: list[Segment] = []
    for segment in _segments(text, name):
        tag = segment.elements[0]
        if body and tag not in _CLOSERS and tag not in _COUNTED:
            body.append(segment)
        elif tag in _CLOSERS:
            if body or any(envelope.header.elements[0] == tag for envelope in envelopes):
                raise _never_closed(envelopes[-1], name)
            if envelopes:
                envelopes[-1].contents += 1
            envelopes.append(_Envelope(segment))
            body = [segment] if tag == "ST" else []
        elif tag in _COUNTED and envelopes:
            if tag == "SE":
                envelopes[-1].contents = len(body) + 1
            is_test = envelopes[0].header.element(15) == "T"
            _check_closing(envelopes.pop(), segment, name)
            if tag == "SE":
                yield Transaction(body[0].element(1), [*body, segment], is_test)
                body = []
        elif tag not in ("TA1", "GE", "IEA"):  # an acknowledgment, or the end of an envelope that was taken off
            cause = f"{quote(tag)} lies outside any transaction, so part of the file is lost or text has been added."
            raise InputError.at(f"{name}, segment {segment.number}", cause, _RESEND_FIX)
    if envelopes:
        raise _never_closed(envelopes[-1], name)


def _never_closed(envelope: _Envelope, name: str) -> InputError:
    opener = envelope.header.elements[0]
    cause = f"The file is cut short: the {opener} here has no {_CLOSERS[opener]} to close it."
    return InputError.at(f"{name}, segment {envelope.header.number}", cause, _RESEND_FIX)


def _check_closing(envelope: _Envelope, closing: Segment, name: str) -> None:
    tag = closing.elements[0]
    if _CLOSERS[envelope.header.elements[0]] != tag:
        raise _never_closed(envelope, name)
    stated_count = closing.element(1)
    if stated_count.lstrip("0") != str(envelope.contents).lstrip("0"):
        cause = (
            f"{tag} gives the number of {_COUNTED[tag]} as {quote(stated_count)}, but there are {envelope.contents}. "
            "Part of the file has been lost or added."
        )
        raise InputError.at(f"{name}, segment {closing.number}", cause, _RESEND_FIX)


def _segments(text: str, name: str) -> Iterator[Segment]:
    """Split a file into segments. Each interchange may have separators of its own."""
    number = 0
    position = 0
    while True:
        while position < len(text) and text[position] in _PADDING:
            position += 1
        if position >= len(text):
            return
        separator, terminator = _separators(
            text[position : position + _HEADER_CHARACTERS], f"{name}, segment {number + 1}"
        )
        pattern = "[^\r\n]+" if terminator == "\n" else f"[^{re.escape(terminator)}]+"
        matches = re.compile(pattern).finditer(text, position)
        position = len(text)
        for match in matches:
            # Where a line break is not the terminator, it may fall anywhere: some networks wrap at 80 characters.
            elements = match[0].replace("\r", "").replace("\n", "").strip(_PADDING).split(separator)
            if elements != [""]:
                number += 1
                yield Segment(number, elements)
            if elements[0] == "IEA":
                position = match.end() + 1
                break


def _separators(head: str, place: str) -> tuple[str, str]:
    """The separator of elements and the terminator of segments. A line break of any kind is given as a line feed."""
    unwrapped = head.replace("\r", "").replace("\n", "")
    if unwrapped.startswith("ISA") and len(unwrapped) > len("ISA"):
        separator = unwrapped[len("ISA")]
        elements = unwrapped.split(separator, _ISA_ELEMENTS)
        # The last element is one character, the separator of components. The terminator follows it.
        after_header = elements[_ISA_ELEMENTS][1:].lstrip(" ") if len(elements) > _ISA_ELEMENTS else ""
        if after_header:
            return separator, "\n" if after_header[0].isalnum() else after_header[0]
        raise InputError.at(place, "The file is cut short within its ISA header.", _RESEND_FIX)

    bare_header = re.match(r"(?:GS|ST)([^\w ])(?:[\w .-]|\1)*([^\w ])", head)
    if not bare_header:
        raise InputError.at(place, f"{quote(head[:20])} is not the start of an X12 interchange.", _RESEND_FIX)
    return bare_header[1], bare_header[2].replace("\r", "\n")
