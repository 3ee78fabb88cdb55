"""The results that `evaluate` gives, for one model or for a sweep over its parameters."""
