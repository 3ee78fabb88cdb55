"""The reliability given each state of each component, for all of them at once."""
