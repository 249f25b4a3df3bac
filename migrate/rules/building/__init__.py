"""Add what the define lacks, as the decisions say and from the evidence."""
