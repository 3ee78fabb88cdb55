"""Claims, verdicts and casebooks."""
