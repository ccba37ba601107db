"""Finding the words nearest to a misspelling."""
