"""The ways to arrange the nodes of a network that has no positions."""
