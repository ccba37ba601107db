#include "engine.h"

#include <stdlib.h>
#include <string.h>

#include "json.h"

/* In milliseconds. Calls wait for a new child for START_WAIT. After that they return at once, and it has until
 * START_LIMIT. One that keeps failing is left for REST, so that not every key pays for a start. */
enum { START_WAIT = 10000, START_LIMIT = 120000, REST = 2000, EXIT_WAIT = 500 };
enum { LONGEST_ANSWER = 1 << 22 };

/* Messages never quote the person's text. */
static void report(Engine *engine, const char *message) {
    if (strcmp(text_string(&engine->error), message)) fprintf(stderr, "rerank: %s\n", message);
    text_set(&engine->error, message);
}

static void add_option(Text *command, const char *flag, const char *setting, const char *variable) {
    Text value = {0};
    text_add(&value, setting);
    if (*setting || add_environment(&value, variable)) {
        command_add(command, flag);
        command_add(command, text_string(&value));
    }
    command->failed = command->failed || value.failed;
    text_free(&value);
}

/* RERANK_COMMAND is a program's path, or a command line, which may have `serve --stdio` in it already. */
static void add_command(Text *command, const Setting *settings) {
    Text given = {0};
    if (!add_environment(&given, "RERANK_COMMAND")) text_set(&given, "rerank");
    const char *start = text_string(&given);
    if (strpbrk(start, "/\\") && is_file(start)) command_add(command, start);
    else text_add(command, start);
    if (!strstr(start, " --stdio")) text_add(command, strstr(start, " serve ") ? " --stdio" : " serve --stdio");
    add_option(command, "--model", settings_get(settings, MODEL), "RERANK_MODEL");
    add_option(command, "--profile", settings_get(settings, PROFILE), "RERANK_PROFILE");
    text_free(&given);
}

static void stop(Engine *engine, int64_t deadline) {
    if (engine->child) child_stop(engine->child, deadline);
    engine->child = NULL;
    engine->ready = false;
    text_free(&engine->unread);
}

static Transfer send_request(Engine *engine, const char *fields, int64_t deadline) {
    char opening[32];
    snprintf(opening, sizeof opening, "{\"id\":%ld,", ++engine->requests);
    Text line = {0};
    text_add(&line, opening);
    text_add(&line, fields);
    text_add(&line, "}\n");
    Transfer state = line.failed ? TRANSFER_BROKEN : child_write(engine->child, line.bytes, line.length, deadline);
    text_free(&line);
    return state;
}

/* Move the first whole line of what is unread to `answer`, if there is one. */
static bool take_line(Engine *engine) {
    Text *unread = &engine->unread;
    char *end = unread->length ? memchr(unread->bytes, '\n', unread->length) : NULL;
    if (!end) return false;
    *end++ = '\0';
    text_set(&engine->answer, unread->bytes);
    unread->length -= (size_t)(end - unread->bytes);
    memmove(unread->bytes, end, unread->length + 1);
    return true;
}

/* Wait for the answer to the last request. Other lines, such as a wrapper script's, are passed over. */
static Transfer receive_answer(Engine *engine, int64_t deadline) {
    for (size_t read = 0; read < LONGEST_ANSWER && !engine->unread.failed;) {
        while (take_line(engine)) {
            const char *id = json_find(text_string(&engine->answer), "id");
            if (id && (strtol(id, NULL, 10) == engine->requests || !strncmp(id, "null", 4))) return TRANSFER_DONE;
        }
        size_t before = engine->unread.length;
        Transfer state = child_read(engine->child, &engine->unread, deadline);
        if (state != TRANSFER_DONE) return state;
        read += engine->unread.length - before;
    }
    return TRANSFER_BROKEN;
}

void engine_start(Engine *engine, const Setting *settings) {
    stop(engine, engine->ready ? now() + EXIT_WAIT : 0);
    Text command = {0};
    add_command(&command, settings);
    engine->child = command.failed ? NULL : child_start(text_string(&command));
    engine->started = now();
    engine->resting_until = 0;
    text_free(&command);
    if (engine->child) send_request(engine, "\"op\":\"info\"", now() + EXIT_WAIT);
}

static Transfer await_start(Engine *engine) {
    if (engine->ready) return TRANSFER_DONE;
    Transfer state = engine->child ? receive_answer(engine, engine->started + START_WAIT) : TRANSFER_BROKEN;
    const char *stored = json_find(text_string(&engine->answer), "stored");
    engine->ready = state == TRANSFER_DONE;
    engine->has_profile = engine->ready && stored && !strncmp(stored, "true", 4);
    return state;
}

/* Send any fields to a child that is ready, and wait for the answer. One that dies is replaced once. */
static bool exchange(Engine *engine, const Setting *settings, const char *fields) {
    if (now() < engine->resting_until) return false;
    Transfer state = TRANSFER_BROKEN;
    for (int tries = 0; tries < 2 && state == TRANSFER_BROKEN; tries++) {
        if (tries) stop(engine, 0);
        if (!engine->child) engine_start(engine, settings);
        state = await_start(engine);
        if (state == TRANSFER_DONE && fields) {
            int64_t deadline = now() + settings_number(settings, TIMEOUT);
            state = send_request(engine, fields, deadline);
            if (state == TRANSFER_DONE) state = receive_answer(engine, deadline);
        }
    }
    if (state == TRANSFER_DONE) return true;
    if (state == TRANSFER_BROKEN) {
        report(engine, "The engine does not run. Try rerank serve --stdio, or set RERANK_COMMAND to rerank's path.");
        stop(engine, 0);
        engine->resting_until = now() + REST;
    } else if (engine->ready || now() > engine->started + START_LIMIT) {
        report(engine, "The engine did not answer in time, and is restarted. If this recurs, raise " TIMEOUT ".");
        stop(engine, 0);
    } else {
        report(engine, "The engine is still starting. Suggestions will follow.");
    }
    return false;
}

const char *engine_ask(Engine *engine, const Setting *settings, const Text *fields) {
    if (fields->failed || !exchange(engine, settings, text_string(fields))) return NULL;
    const char *answer = text_string(&engine->answer), *error = json_find(answer, "error");
    Text message = {0};
    bool refused = error && json_read_string(error, &message);
    if (refused) report(engine, text_string(&message));
    else text_free(&engine->error);
    text_free(&message);
    return refused ? NULL : answer;
}

bool engine_has_profile(Engine *engine, const Setting *settings) {
    return exchange(engine, settings, NULL) && engine->has_profile;
}

void engine_free(Engine *engine) {
    stop(engine, engine->ready ? now() + EXIT_WAIT : 0);
    text_free(&engine->answer);
    text_free(&engine->error);
}
