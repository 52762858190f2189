"""From a Table to the matrix and its codebook: roles, types and doubts. Start at `selection`."""
