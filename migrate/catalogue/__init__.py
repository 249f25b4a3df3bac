"""The one description of a define: its properties, and how each is read and written.

Rules and decisions set properties, the ledger reads them before and after, and `diff` compares
them. `properties.py` lists them, and `index.py` describes a whole thing by them.
"""
