/* `rerank serve --stdio` as a child: started, asked within a deadline, and started again if it fails. */
#ifndef RERANK_ENGINE_H
#define RERANK_ENGINE_H

#include "settings.h"
#include "system.h"

/* Starts as {0}. */
typedef struct {
    Child *child;
    bool ready, has_profile; /* Whether the child has given its first answer, and what that said. */
    int64_t started, resting_until;
    long requests;
    Text unread, answer;
    Text error; /* Why the last request failed. */
} Engine;

/* Start a child in place of any other, without waiting for it. */
void engine_start(Engine *engine, const Setting *settings);
void engine_free(Engine *engine);

/* Send a request's fields, without braces. The answer lasts until the next call, and is null after a failure. */
const char *engine_ask(Engine *engine, const Setting *settings, const Text *fields);

/* Whether what is learned goes to a file. The child is asked, since RERANK_COMMAND may name the profile. */
bool engine_has_profile(Engine *engine, const Setting *settings);

#endif
