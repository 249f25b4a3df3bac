"""The proof of a run: the source and the output are read afresh and held against the record.

Nothing here uses the rules or the catalogue, so a fault in either shows as a difference.
"""
