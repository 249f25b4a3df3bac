"""Edit the cells of a workbook, and keep all else. Nothing here knows of defines."""
