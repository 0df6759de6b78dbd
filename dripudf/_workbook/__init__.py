"""A workbook's cells and names: read from its package, held in memory, and written back."""
