"""Assignment files, each student's networks, answers files and grading."""
