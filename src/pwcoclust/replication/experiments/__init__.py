"""What is fitted, and how each fit is measured."""
