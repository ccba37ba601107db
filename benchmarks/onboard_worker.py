"""Answers each JSON string on standard input with Onboard's suggestions, and the seconds that they took.

    onboard_worker.py K MODEL [TEXT]

With TEXT, it first learns trigrams from that, and saves them as MODEL.
"""

import json
import sys
import time
from pathlib import Path

from Onboard import pypredict

k, model_file, *texts = sys.argv[1:]
model = pypredict.DynamicModel()
if texts:
    for line in Path(texts[0]).read_text("utf-8").splitlines():
        model.learn_tokens(["<s>", *pypredict.tokenize_text(line)[0]])
    model.save(f"{model_file}.partial")
    Path(f"{model_file}.partial").rename(model_file)
else:
    model.load(model_file)
model.smoothing = "abs-disc"
for line in sys.stdin:
    text = json.loads(line)
    started = time.thread_time()
    context, _ = pypredict.tokenize_context(text)
    words = model.predict(["<s>"] * (len(context) < 3) + context, int(k), model.CASE_INSENSITIVE)
    print(json.dumps([words, time.thread_time() - started]), flush=True)
