"""`rerank experiment`: `design` reads the file, `steps` does the work once, and `reports` shows the figures."""
