"""The tables of a profile. Stored profiles must open in every later version: add a step, and never edit one."""

APPLICATION_ID = int.from_bytes(b"RRNK")

STEPS = (
    (
        # `key` is folded. `votes` is the lead of `spelling` over other spellings inside sentences.
        # `last` is the time of the latest use, on a clock that ticks once a learned word.
        """CREATE TABLE words (
            key TEXT PRIMARY KEY, spelling TEXT NOT NULL, votes INTEGER NOT NULL,
            count INTEGER NOT NULL, last INTEGER NOT NULL, listed INTEGER NOT NULL
        ) WITHOUT ROWID""",
        "CREATE INDEX words_by_time ON words (last)",
        # `context` is the keys of one or two tokens, with a space between them.
        """CREATE TABLE ngrams (
            context TEXT NOT NULL, key TEXT NOT NULL, count INTEGER NOT NULL, last INTEGER NOT NULL,
            PRIMARY KEY (context, key)
        ) WITHOUT ROWID""",
        "CREATE INDEX ngrams_by_count ON ngrams (context, count, last)",
        # `key` is each token, folded and followed by a space.
        """CREATE TABLE phrases (
            key TEXT PRIMARY KEY, text TEXT NOT NULL, count INTEGER NOT NULL, last INTEGER NOT NULL
        ) WITHOUT ROWID""",
        "CREATE INDEX repeated_phrases ON phrases (key, count, last) WHERE count > 1",
        "CREATE INDEX favourite_phrases ON phrases (count, last) WHERE count > 1",
        "CREATE TABLE rules (key TEXT PRIMARY KEY, allowed INTEGER NOT NULL) WITHOUT ROWID",
        "CREATE TABLE shortcuts (key TEXT PRIMARY KEY, expansion TEXT NOT NULL) WITHOUT ROWID",
        # `private` and `known_words` are 0 or 1. `epoch` changes whenever words are removed.
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID",
    ),
)
"""Step n takes a file from schema version n to n + 1. The version is SQLite's `user_version`."""

VERSION = len(STEPS)
TABLES = ("settings", "rules", "shortcuts", "words", "phrases", "ngrams")
