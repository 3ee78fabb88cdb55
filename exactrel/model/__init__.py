"""A model with its parameters bound, and its lowering to independent variables."""
