"""The audit of another tool's report: each of its figures is a claim."""
