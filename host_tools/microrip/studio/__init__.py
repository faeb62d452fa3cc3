"""The studio: a local page for tuning tables by eye. Its routes serve that page alone."""
