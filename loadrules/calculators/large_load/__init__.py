"""Review of large-load adjustment requests: Manual 19, Attachment B."""
