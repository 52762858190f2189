"""All that knows about the paper. The workflow calls it; nothing here is public."""
