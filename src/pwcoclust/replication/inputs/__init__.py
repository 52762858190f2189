"""What the studies start from: configuration, settings, data files and seeds."""
