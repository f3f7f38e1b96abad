"""What the reader of a comparison must be told about it. These are the comparison's own findings."""

from loadrules.core.findings import Finding

_NO_CURE = "None needed."


def warning(name: str, subject: str, message: str, cure: str = _NO_CURE) -> Finding:
    """Something that was not compared, or that cannot be relied on."""
    return Finding(f"compare.{name}", "warning", subject, message, "", cure)


def note(name: str, subject: str, message: str, cure: str = _NO_CURE) -> Finding:
    """Something that helps in reading the comparison."""
    return Finding(f"compare.{name}", "note", subject, message, "", cure)
