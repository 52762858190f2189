"""The article and its supplement, whose prose is in manuscript/report/, and the two pages in Markdown."""
