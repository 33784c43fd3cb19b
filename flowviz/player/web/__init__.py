"""The player's scripts and style sheets."""
