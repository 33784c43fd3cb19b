"""Pictures of a run. Everything here decides; `paint.py` and the player only draw."""
