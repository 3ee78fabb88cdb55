"""Reading digits exactly, rounding, and values that are exact or enclosed."""
