"""What laws and structures speak of: performances, times and demands."""
