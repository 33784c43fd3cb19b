"""Figures for paper, painted with Matplotlib."""
