"""XML, parsed without entities and within limits."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.source import Source

_HEAD_BYTES = 65_536
"""Enough to pass the licence that some publishers put in a comment before the root element."""
_MARKS_AND_SPACE = b"\xef\xbb\xbf\xff\xfe \t\r\n"
"""The bytes of the byte order marks, and white space."""

# A declaration, a comment, a tag with an attribute, or two tags in a row. A CSV heading such as <DATE> is none of them.
_START_OF_XML = re.compile(rb"<(\?xml|!|[\w:.-]+(\s+[\w:.-]+\s*=|>\s*<))")
_COMMENT = re.compile(rb"<!--.*?(-->|\Z)", re.DOTALL)
_OPENING_TAG = re.compile(rb"<(?:[\w.-]+:)?(\w+)")
_SPACE_BEFORE_DECLARATION = re.compile(rb"^(\xef\xbb\xbf)?\s+(?=<)")


def _head(source: Source) -> bytes:
    """The start of a file. Taking out the zero bytes makes the markup of UTF-16 look like that of UTF-8."""
    return source.head(_HEAD_BYTES).replace(b"\0", b"").lstrip(_MARKS_AND_SPACE)


def is_xml(source: Source) -> bool:
    """Whether a file begins as XML does."""
    return bool(_START_OF_XML.match(_head(source)))


def root_tag(source: Source) -> str:
    """The name of the root element, without its namespace, from the start of the file alone. Empty if it is not XML."""
    if not is_xml(source):
        return ""
    first_tag = _OPENING_TAG.search(_COMMENT.sub(b"", _head(source)))
    return first_tag[1].decode() if first_tag else ""


def parse_xml(source: Source) -> Element:
    """The root element, with namespaces taken off every tag."""
    from defusedxml import DefusedXmlException  # here, so that commands that read no XML start sooner

    limits.check(source.name, "bytes", source.size, limits.XML_BYTES)
    if root_tag(source).lower() == "html":
        fix = "If it shows a table, open it in Excel and save it as .xlsx. If not, sign in and download the data again."
        raise InputError.at(source.name, "It is a web page, not a data file.", fix)

    data = _SPACE_BEFORE_DECLARATION.sub(b"", source.data)
    limits.check(source.name, "XML elements", data.count(b"<") - data.count(b"</"), limits.XML_ELEMENTS)
    try:
        return _parse(data, source.name)
    except DefusedXmlException:
        cause = "It declares XML entities, which are not allowed."
        raise InputError.at(source.name, cause, "Export it without them.") from None
    except (ParseError, LookupError, ValueError) as error:  # the last two come from an encoding that cannot be read
        raise InputError.at(source.name, f"It is not well-formed XML: {error}.", "Download it again.") from None


def _parse(data: bytes, place: str) -> Element:
    from defusedxml.ElementTree import iterparse

    depth = 0
    element = Element("")
    for event, element in iterparse(io.BytesIO(data), events=("start", "end")):
        if event == "start":
            depth += 1
            limits.check(place, "levels of nesting", depth, limits.NESTING, "Export it again.")
        else:
            depth -= 1
            element.tag = element.tag.rpartition("}")[2]
    return element  # the root is the last to end


def text_of(element: Element | None, path: str) -> str:
    """The text at `path` under an element, without the space around it. Empty if either is absent."""
    if element is None:
        return ""
    return (element.findtext(path) or "").strip()
