/* Telling, from a client's text at each call, which sentences the person has just finished typing.
 *
 * Each is given once. Text that was there already, that the cursor only passes, or that arrives in bulk is not. */
#ifndef RERANK_SENTENCES_H
#define RERANK_SENTENCES_H

#include "text.h"

/* Starts as {0}. */
typedef struct {
    Text past, future; /* As last seen. */
    size_t settled;    /* A sentence that starts before this offset of `past` is never given. */
    bool seen, typing; /* Whether there has been a call, and typing since the cursor last jumped. */
} Sentences;

/* Add to `finished` what has been finished since the last call. `past` may be a sliding window of the text. */
void sentences_follow(Sentences *sentences, const char *past, const char *future, Text *finished);

/* Add a last sentence that lacks only the space after its stop, and let go of the memory. */
void sentences_close(Sentences *sentences, Text *finished);

#endif
