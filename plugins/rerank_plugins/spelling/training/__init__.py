"""Learning a lexicon, its endings and an error model."""
