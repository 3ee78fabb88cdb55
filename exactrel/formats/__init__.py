"""Readers. A file becomes a frozen, valid model here, once."""
