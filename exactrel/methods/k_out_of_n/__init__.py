"""Methods for k-out-of-n systems."""
