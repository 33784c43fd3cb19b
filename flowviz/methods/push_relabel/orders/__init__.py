"""The orders in which push-relabel selects its nodes, one in each file."""
