"""A result as terminal text, JSON, a web page or a workbook."""
