"""A version-neutral outline of a define, and the differences between two."""
