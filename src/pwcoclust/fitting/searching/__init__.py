"""The searches over model sizes, a file for each. `greedy.py` is the paper's, and `run.search_sizes` calls them."""
