"""Readers of graphs whose nodes and edges carry attributes."""
