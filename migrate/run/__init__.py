"""The two operations on one define, migration and validation, with their options and results."""
