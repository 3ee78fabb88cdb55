"""Certificates, in the format that `proofs/check.py` reads."""
