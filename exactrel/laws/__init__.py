"""How a component's states are distributed: one file a law, and their registry."""
