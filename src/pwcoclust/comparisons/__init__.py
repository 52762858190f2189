"""The library beside other tools on public data, for the page of comparisons in the documentation."""
