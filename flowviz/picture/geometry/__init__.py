"""The places of nodes, arcs and labels, found in plain Python with no compiled library."""
