"""What a run leaves for the user to settle, and what became of each decision."""
