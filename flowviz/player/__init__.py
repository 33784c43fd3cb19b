"""The player: a widget and a page that share one script and one style sheet."""
