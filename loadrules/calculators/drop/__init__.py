"""Load drops and compliance: Manual 19, Attachment A."""
