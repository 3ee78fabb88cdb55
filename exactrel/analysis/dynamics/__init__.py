"""What happens over time: the first failure, and how often failures come."""
