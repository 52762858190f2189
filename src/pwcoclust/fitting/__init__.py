"""From a matrix and a model size to a fit: starts, chains, refinement and the criterion."""
