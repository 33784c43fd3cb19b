"""Running one of our methods, or running and judging a student's generator."""
