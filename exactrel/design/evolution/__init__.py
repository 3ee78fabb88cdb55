"""The papers' evolutionary methods, on pymoo. They search in floats, and decide nothing."""
