"""Pinnacle 21's spec workbook: read into a define, and edited to say what a migrated one says."""
