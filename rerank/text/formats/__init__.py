"""Small readers, one for each format of text or word list. table.py lists them."""
