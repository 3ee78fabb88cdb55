"""Methods for weighted systems."""
