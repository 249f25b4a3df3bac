"""The rules. Each says which properties to set and why, and the ledger does it and records it."""
