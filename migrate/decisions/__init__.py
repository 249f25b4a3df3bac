"""The decisions table: its rows are parsed once, and bound once to the things that they name."""
