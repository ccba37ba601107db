"""Languages, the tokeniser, casing, and the reader of users' files."""
