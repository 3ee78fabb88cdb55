"""Families of minimal path and cut vectors."""
