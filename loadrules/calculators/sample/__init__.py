"""Residential sampling: Manual 19, Attachment C."""
