"""Results in each kind of number: balls, intervals and symbols. The methods are the same."""
