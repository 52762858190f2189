"""Public and private data files for the workflow: their configuration, their download, and their matrices."""
