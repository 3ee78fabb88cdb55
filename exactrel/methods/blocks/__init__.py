"""Methods for nested blocks."""
