"""The scenes that show one step."""
