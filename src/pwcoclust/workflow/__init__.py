"""What the jobs of the workflow share: their configuration, seeds, files and digests of code. It knows no study."""
