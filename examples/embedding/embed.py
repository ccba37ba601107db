"""rerank inside a Python tool: python embed.py me.db"""

import sys

import rerank

predictor = rerank.load("en", profile=sys.argv[1])

# When a message is finished. If the disk refuses, tell the person: typing goes on.
try:
    predictor.learn("Please ask Zorba to call me.")
except rerank.ProfileError as error:
    print(error, file=sys.stderr)

# At each key.
text = "Hello 🙂 I saw Zo"
suggestions = predictor.suggest(text, k=5)

# At a pick.
print(suggestions[0].apply(text))
