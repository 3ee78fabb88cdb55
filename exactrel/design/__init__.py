"""Optimal design: proven optima, and the papers' heuristics to hold against them."""
