"""The comparison loads of a Guaranteed Load Drop that are estimated from a site's own data."""
