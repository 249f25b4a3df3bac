"""What the standards say, as data. README.md describes each file."""
