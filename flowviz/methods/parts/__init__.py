"""The data, rules, proofs and sentences of the methods. Nothing here imports a generator."""
