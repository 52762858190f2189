"""Tables, each written as CSV and as LaTeX."""
