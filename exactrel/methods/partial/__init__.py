"""Proven bounds, for when the exact answer is beyond the limits."""
