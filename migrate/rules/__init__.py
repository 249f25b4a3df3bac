"""The rules: each edits the tree in one way and says what it did."""
