"""Meter files that are not tables: Green Button XML, DR Hub XML and EDI 867."""
