"""Second opinions: other ways to each number, which share no code with the first methods."""
