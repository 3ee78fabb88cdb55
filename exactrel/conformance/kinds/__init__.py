"""The cases that are sent only on request: for each kind aimed ones, generated ones, and the
ways to misread them."""
