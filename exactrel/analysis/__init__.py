"""Questions about a model, answered by the methods and cross-checked."""
