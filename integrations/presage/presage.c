#include "presage.h"

#include <stdlib.h>
#include <string.h>

#include "engine.h"
#include "json.h"
#include "sentences.h"
#include "words.h"

/* The server's limit; then how many bytes before and after the cursor it is sent. */
enum { MOST_SUGGESTIONS = 100, LONGEST_PAST = 8192, LONGEST_FUTURE = 256 };

typedef struct {
    presage_stream read;
    void *argument;
} Stream;

struct presage {
    Stream past, future;
    Setting *settings;
    Engine engine;
    Sentences sentences;
    bool client_learns;
};

static const char *content(Stream stream) {
    const char *text = stream.read ? stream.read(stream.argument) : NULL;
    return text ? text : "";
}

static const char *recent_past(presage_t handle) {
    const char *past = content(handle->past);
    size_t length = strlen(past);
    return length > LONGEST_PAST ? past + point_start(past, length - LONGEST_PAST) : past;
}

static void add_near_future(presage_t handle, Text *text) {
    const char *future = content(handle->future);
    size_t length = strlen(future);
    text_add_bytes(text, future, length > LONGEST_FUTURE ? point_start(future, LONGEST_FUTURE) : length);
}

static int status(bool succeeded) { return succeeded ? PRESAGE_OK : PRESAGE_ERROR; }

static int give(const char *string, char **result) {
    return status(result && (*result = string ? copy_of(string) : NULL));
}

static bool learn(presage_t handle, const char *text) {
    Text request = {0};
    text_add(&request, "\"op\":\"learn\",\"text\":");
    json_add_string(&request, text);
    bool learned = engine_ask(&handle->engine, handle->settings, &request) != NULL;
    text_free(&request);
    return learned;
}

/* Learn sentences that the person has typed, if that is wanted, and free them. */
static void learn_unasked(presage_t handle, Text *finished) {
    bool wanted = settings_flag(handle->settings, ONLINE_LEARNING) && settings_flag(handle->settings, LEARN);
    if (finished->length && wanted && !handle->client_learns && engine_has_profile(&handle->engine, handle->settings))
        learn(handle, text_string(finished));
    text_free(finished);
}

/* The engine's words, or none if it fails. Null only if memory runs out. */
static char **suggest(presage_t handle, const char *past, const char *future) {
    long k = settings_number(handle->settings, SUGGESTIONS);
    if (k > MOST_SUGGESTIONS) k = MOST_SUGGESTIONS;
    char **words = calloc((size_t)k + 1, sizeof *words), opening[80];
    if (!words) return NULL;
    snprintf(opening, sizeof opening, "\"op\":\"suggest\",\"k\":%ld,\"repeats\":%s,\"text\":", k,
             settings_flag(handle->settings, REPEAT_SUGGESTIONS) ? "true" : "false");
    Text request = {0};
    text_add(&request, opening);
    json_add_string(&request, past);
    text_add(&request, ",\"after\":");
    json_add_string(&request, future);
    const char *rest = engine_ask(&handle->engine, handle->settings, &request);
    text_free(&request);

    bool corrections = settings_flag(handle->settings, CORRECTIONS);
    for (long count = 0; rest && count < k;) {
        rest = json_find(rest, "word");
        if (!rest) break;
        Text word = {0};
        if (json_read_string(rest, &word) && word.length && (corrections || rest_of(word.bytes, past)))
            words[count++] = word.bytes;
        else text_free(&word);
    }
    return words;
}

int presage_new(presage_stream past, void *past_argument, presage_stream future, void *future_argument,
                presage_t *result) {
    if (!result || !(*result = calloc(1, sizeof **result))) return PRESAGE_ERROR;
    presage_t handle = *result;
    handle->past = (Stream){past, past_argument};
    handle->future = (Stream){future, future_argument};
    handle->settings = settings_load();
    engine_start(&handle->engine, handle->settings);
    return PRESAGE_OK;
}

int presage_new_with_config(presage_stream past, void *past_argument, presage_stream future,
                            void *future_argument, const char *config, presage_t *result) {
    (void)config;
    return presage_new(past, past_argument, future, future_argument, result);
}

/* The streams are not read here: what they read from may be gone. */
void presage_free(presage_t handle) {
    if (!handle) return;
    Text finished = {0};
    sentences_close(&handle->sentences, &finished);
    learn_unasked(handle, &finished);
    engine_free(&handle->engine);
    settings_free(handle->settings);
    free(handle);
}

int presage_predict(presage_t handle, char ***result) {
    if (result) *result = NULL;
    if (!handle || !result) return PRESAGE_ERROR;
    Text past = {0}, future = {0}, finished = {0};
    text_add(&past, recent_past(handle));
    add_near_future(handle, &future);
    if (!past.failed && !future.failed) {
        sentences_follow(&handle->sentences, past.bytes, future.bytes, &finished);
        learn_unasked(handle, &finished);
        *result = suggest(handle, past.bytes, future.bytes);
    }
    text_free(&past);
    text_free(&future);
    return status(*result != NULL);
}

int presage_completion(presage_t handle, const char *word, char **result) {
    return give(handle && word ? rest_of(word, recent_past(handle)) : NULL, result);
}

int presage_prefix(presage_t handle, char **result) {
    return give(handle ? word_being_typed(recent_past(handle)) : NULL, result);
}

int presage_context(presage_t handle, char **result) { return give(handle ? content(handle->past) : NULL, result); }

int presage_context_change(presage_t handle, int *result) {
    if (!handle || !result) return PRESAGE_ERROR;
    const char *before = text_string(&handle->sentences.past), *past = recent_past(handle);
    ptrdiff_t length = word_being_typed(past) - past;
    *result = length != word_being_typed(before) - before || memcmp(past, before, (size_t)length);
    return PRESAGE_OK;
}

int presage_learn(presage_t handle, const char *text) {
    if (!handle || !text) return PRESAGE_ERROR;
    handle->client_learns = true;
    return status(learn(handle, text));
}

int presage_config(presage_t handle, const char *variable, char **result) {
    if (!handle || !variable) return give(NULL, result);
    if (!strcmp(variable, "Rerank.ERROR")) return give(text_string(&handle->engine.error), result);
    return give(settings_get(handle->settings, variable), result);
}

int presage_config_set(presage_t handle, const char *variable, const char *value) {
    if (!handle || !variable || !value) return PRESAGE_ERROR;
    bool restarts = (!strcmp(variable, MODEL) || !strcmp(variable, PROFILE)) &&
                    strcmp(value, settings_get(handle->settings, variable));
    if (!settings_set(&handle->settings, variable, value)) return PRESAGE_ERROR;
    if (restarts) engine_start(&handle->engine, handle->settings);
    return PRESAGE_OK;
}

int presage_save_config(presage_t handle) { return status(handle && settings_save(handle->settings)); }

void presage_free_string(char *string) { free(string); }

void presage_free_string_array(char **strings) {
    for (char **string = strings; string && *string; string++) free(*string);
    free(strings);
}
