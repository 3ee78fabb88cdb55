"""Groups of components that depend on each other, and how they become independent variables."""
