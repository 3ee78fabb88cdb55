"""What can be claimed of a model, each quantity by its definition."""
