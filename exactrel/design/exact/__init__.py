"""The exact solver. Every step that discards a design is made in integers."""
