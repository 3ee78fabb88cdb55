"""Decision diagrams. Only `method` may be imported at start-up: the rest needs NumPy."""
