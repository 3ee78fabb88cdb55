"""Methods for flow networks."""
