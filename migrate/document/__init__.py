"""Bytes to tree, version-neutral views, edits, tree to bytes, and the schemas."""
