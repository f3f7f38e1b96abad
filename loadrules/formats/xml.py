"""XML, parsed without entities and within limits."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.source import Source


def is_xml(source: Source) -> bool:
    head = source.head(400).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return bool(re.match(rb"<(\?xml|!|[\w:]+(\s+xmlns|>\s*<))", head))


def root_tag(source: Source) -> str:
    """The name of the root element, without its namespace, from the start of the file alone. Empty if it is not XML."""
    if not is_xml(source):
        return ""
    head = source.head(65536).replace(b"\0", b"")
    without_comments = re.sub(rb"(?s)<!--.*?(-->|\Z)", b"", head)
    first_tag = re.search(rb"<(?:[\w.-]+:)?(\w+)", without_comments)
    return first_tag[1].decode() if first_tag else ""


def parse_xml(source: Source) -> Element:
    """The root element, with namespaces taken off every tag."""
    from defusedxml import DefusedXmlException, ElementTree

    limits.check(source.name, "bytes", len(source.data), limits.XML_BYTES)
    limits.check(source.name, "XML elements", source.data.count(b"<") - source.data.count(b"</"), limits.XML_ELEMENTS)
    depth, root = 0, Element("")
    data = re.sub(rb"^(\xef\xbb\xbf)?\s+(?=<)", b"", source.data)
    try:
        for event, root in ElementTree.iterparse(io.BytesIO(data), events=("start", "end")):
            depth += 1 if event == "start" else -1
            limits.check(source.name, "levels of nesting", depth, limits.NESTING, "Export it again.")
            root.tag = root.tag.rpartition("}")[2]
    except DefusedXmlException:
        raise InputError.at(
            source.name, "It declares XML entities, which are not allowed.", "Export it without."
        ) from None
    except (ParseError, LookupError, ValueError) as error:
        raise InputError.at(source.name, f"It is not well-formed XML: {error}.", "Download it again.") from None
    return root


def text_of(element: Element | None, path: str) -> str:
    return "" if element is None else (element.findtext(path) or "").strip()
