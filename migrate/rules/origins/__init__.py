"""Origins, as the user decides them."""
