"""Hand-worked runs, counterexamples, questions, assignments and their marks."""
