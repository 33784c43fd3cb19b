"""Checks of runs worked by hand, counterexamples, questions, assignments and their marks."""
