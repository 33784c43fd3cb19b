"""The writer and the reader of trace files."""
