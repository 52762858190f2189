"""Words and tables about a matrix, a fitted model or new rows. They read only a model's public attributes."""
