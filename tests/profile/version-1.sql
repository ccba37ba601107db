-- A profile as schema version 1 stored it. Every later version must open it, so never change this file.
PRAGMA application_id=1381125707;
PRAGMA user_version=1;
BEGIN TRANSACTION;
CREATE TABLE words (
            key TEXT PRIMARY KEY, spelling TEXT NOT NULL, votes INTEGER NOT NULL,
            count INTEGER NOT NULL, last INTEGER NOT NULL, listed INTEGER NOT NULL
        ) WITHOUT ROWID;
INSERT INTO words VALUES('i','I',0,1,1,0);
INSERT INTO words VALUES('met','met',1,1,2,0);
INSERT INTO words VALUES('zorba','Zorba',1,1,3,0);
CREATE TABLE ngrams (
            context TEXT NOT NULL, key TEXT NOT NULL, count INTEGER NOT NULL, last INTEGER NOT NULL,
            PRIMARY KEY (context, key)
        ) WITHOUT ROWID;
INSERT INTO ngrams VALUES('<s>','i',1,1);
INSERT INTO ngrams VALUES('<s> i','met',1,2);
INSERT INTO ngrams VALUES('i','met',1,2);
INSERT INTO ngrams VALUES('i met','zorba',1,3);
INSERT INTO ngrams VALUES('met','zorba',1,3);
CREATE TABLE phrases (
            key TEXT PRIMARY KEY, text TEXT NOT NULL, count INTEGER NOT NULL, last INTEGER NOT NULL
        ) WITHOUT ROWID;
INSERT INTO phrases VALUES('i met zorba ','I met Zorba',1,3);
CREATE TABLE rules (key TEXT PRIMARY KEY, allowed INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO rules VALUES('tea',0);
CREATE TABLE shortcuts (key TEXT PRIMARY KEY, expansion TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO shortcuts VALUES('at','any time');
CREATE TABLE settings (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO settings VALUES('private',0);
CREATE INDEX words_by_time ON words (last);
CREATE INDEX ngrams_by_count ON ngrams (context, count, last);
CREATE INDEX repeated_phrases ON phrases (key, count, last) WHERE count > 1;
CREATE INDEX favourite_phrases ON phrases (count, last) WHERE count > 1;
COMMIT;
