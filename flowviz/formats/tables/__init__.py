"""Readers of rows and columns: text tables, Excel files, matrices and Python objects."""
