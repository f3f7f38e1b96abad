"""Users' files in, tidy tables out; PJM's upload formats out."""
