"""Releases of terminology, and the codelists that belong to them."""
