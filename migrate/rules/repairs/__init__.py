"""Repairs that have one right answer."""
