"""Pictures of a run. The views decide what to draw, and the two painters only draw it."""
