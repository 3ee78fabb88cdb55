"""Certificates, for the independent checker in `proofs/checker`."""
