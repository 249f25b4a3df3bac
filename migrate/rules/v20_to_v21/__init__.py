"""Define-XML 2.0 to 2.1."""
