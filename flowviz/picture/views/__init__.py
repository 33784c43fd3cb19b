"""The views, each of which is one way to draw a step."""
