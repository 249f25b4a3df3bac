"""Conformance checks, which read a define and never edit it."""
