"""The schema for Define-XML 1.0, written for this project."""
