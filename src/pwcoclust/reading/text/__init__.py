"""From lines of text, or the rows of a sheet, to a Table: the encoding, the delimiter, the layout and the cells."""
