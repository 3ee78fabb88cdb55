"""Components: a law, a performance for each state, and copies."""
