"""Enumeration, and the faster ways to the same number."""
