"""From the components' states to a performance: one file a structure, and their registry."""
