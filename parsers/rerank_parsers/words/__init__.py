"""What is known of a word out of context: its spelling, tags, lemma and parts."""
