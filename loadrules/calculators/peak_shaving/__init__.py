"""Peak shaving plans, triggers and ratings: Manual 19, section 3.2 and Attachments D and E."""

AREA = "peak_shaving"
"""The folder of the rulebook that these calculators apply."""
