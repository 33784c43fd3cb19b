"""Runs one of our methods, or runs and judges a student's program."""
