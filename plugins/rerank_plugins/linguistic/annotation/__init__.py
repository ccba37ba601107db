"""What the linguistic scorers share: the parser, the tagged and parsed training text, and each word's tags."""
