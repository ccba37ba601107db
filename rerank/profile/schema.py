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
    (
        # `language` is a code such as en. It is empty for names and numbers, and for all that schema 1 held.
        "ALTER TABLE words RENAME TO old_words",
        """CREATE TABLE words (
            key TEXT NOT NULL, spelling TEXT NOT NULL, votes INTEGER NOT NULL, count INTEGER NOT NULL,
            last INTEGER NOT NULL, listed INTEGER NOT NULL, language TEXT NOT NULL, PRIMARY KEY (key, language)
        ) WITHOUT ROWID""",
        "INSERT INTO words SELECT *, '' FROM old_words",
        "DROP TABLE old_words",
        "CREATE INDEX words_by_time ON words (last)",
        # `named` is how many of the uses had a name's capital.
        "ALTER TABLE ngrams RENAME TO old_ngrams",
        """CREATE TABLE ngrams (
            context TEXT NOT NULL, key TEXT NOT NULL, count INTEGER NOT NULL, last INTEGER NOT NULL,
            language TEXT NOT NULL, named INTEGER NOT NULL, PRIMARY KEY (context, key, language)
        ) WITHOUT ROWID""",
        "INSERT INTO ngrams SELECT *, '', 0 FROM old_ngrams",
        "DROP TABLE old_ngrams",
        "CREATE INDEX ngrams_by_count ON ngrams (context, count, last)",
        "CREATE INDEX named_ngrams ON ngrams (context, named, count) WHERE named > 0",
        "ALTER TABLE phrases RENAME TO old_phrases",
        """CREATE TABLE phrases (
            key TEXT NOT NULL, text TEXT NOT NULL, count INTEGER NOT NULL, last INTEGER NOT NULL,
            language TEXT NOT NULL, PRIMARY KEY (key, language)
        ) WITHOUT ROWID""",
        "INSERT INTO phrases SELECT *, '' FROM old_phrases",
        "DROP TABLE old_phrases",
        "CREATE INDEX repeated_phrases ON phrases (key, count, last) WHERE count > 1",
        "CREATE INDEX favourite_phrases ON phrases (count, last) WHERE count > 1",
        "CREATE INDEX newest_phrases ON phrases (last) WHERE count = 1",
        "ALTER TABLE rules ADD COLUMN spelling TEXT NOT NULL DEFAULT ''",
        # How often each code has been used. codes.py makes the digest.
        "CREATE TABLE codes (digest INTEGER PRIMARY KEY, count INTEGER NOT NULL)",
    ),
)
"""Step n takes a file from schema version n to n + 1. The version is SQLite's `user_version`."""

VERSION = len(STEPS)
TABLES = ("settings", "rules", "shortcuts", "words", "phrases", "ngrams", "codes")

VIEWS_OF_SCHEMA_1 = (
    "words AS SELECT *, '' AS language FROM main.words",
    "ngrams AS SELECT *, '' AS language, 0 AS named FROM main.ngrams",
    "phrases AS SELECT *, '' AS language FROM main.phrases",
    "rules AS SELECT key, allowed, '' AS spelling FROM main.rules",
    "codes AS SELECT 0 AS digest, 0 AS count WHERE 0",
)
"""Only a write migrates a file. Until then, a reader sees today's tables through these."""
