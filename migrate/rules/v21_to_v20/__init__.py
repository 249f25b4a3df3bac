"""Define-XML 2.1 to 2.0."""
