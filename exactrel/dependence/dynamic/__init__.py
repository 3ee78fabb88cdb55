"""Dynamic gates, and the Markov chain that a module of them comes to."""
