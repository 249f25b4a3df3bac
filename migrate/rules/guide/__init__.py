"""From one version of an implementation guide to another."""
