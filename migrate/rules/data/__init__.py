"""What the datasets show."""
