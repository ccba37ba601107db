"""Answers each JSON string on standard input with Onboard's suggestions, and the seconds that they took."""

import json
import sys
import time

from Onboard import pypredict

model = pypredict.DynamicModel()
model.load("/usr/share/onboard/models/en_US.lm")
model.smoothing = "abs-disc"
for line in sys.stdin:
    text = json.loads(line)
    started = time.perf_counter()
    context, _ = pypredict.tokenize_context(text)
    words = model.predict(context, int(sys.argv[1]), model.CASE_INSENSITIVE)
    print(json.dumps([words, time.perf_counter() - started]), flush=True)
