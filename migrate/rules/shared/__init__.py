"""What the rules of more than one folder need. No other folder imports from its neighbours."""
