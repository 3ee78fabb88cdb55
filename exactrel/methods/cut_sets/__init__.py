"""Cut sets and prime implicants, as sums of products that share their parts."""
