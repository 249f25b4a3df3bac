"""Typed access to mappings/, and what it says about a given define."""
