"""Small helpers that several layers use. They import nothing else of the package."""
