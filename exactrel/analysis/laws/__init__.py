"""Results where the probabilities are not plain fractions. The methods are the same."""
