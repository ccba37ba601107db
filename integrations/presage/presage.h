/* rerank behind the names of Presage's C API. docs/guides/integrations.md is the guide.
 *
 * Text is UTF-8. One thread at a time may use a handle. A function that returns int gives PRESAGE_OK, or
 * PRESAGE_ERROR and a null result. */
#ifndef RERANK_PRESAGE_H
#define RERANK_PRESAGE_H

#ifdef __cplusplus
extern "C" {
#endif

enum { PRESAGE_OK, PRESAGE_ERROR };

typedef struct presage *presage_t;

/* Gives the text before the cursor, or after it. The caller keeps the string, and it is copied at once. */
typedef const char *(*presage_stream)(void *argument);

/* Start the engine, without waiting for it. `config` would name Presage's XML file, and is ignored. */
int presage_new(presage_stream past, void *past_argument, presage_stream future, void *future_argument,
                presage_t *result);
int presage_new_with_config(presage_stream past, void *past_argument, presage_stream future,
                            void *future_argument, const char *config, presage_t *result);
void presage_free(presage_t handle);

/* The suggestions, best first, in a null-terminated array. If the engine fails, the call still succeeds, since
 * clients take an error as fatal: the array is empty, and the variable Rerank.ERROR says why. */
int presage_predict(presage_t handle, char ***result);
/* What to add at the cursor to get `word`. An error if it does not begin as typed. */
int presage_completion(presage_t handle, const char *word, char **result);
/* The word being typed. */
int presage_prefix(presage_t handle, char **result);
/* The text before the cursor. */
int presage_context(presage_t handle, char **result);
/* Whether the cursor has left the word of the last prediction. */
int presage_context_change(presage_t handle, int *result);
/* Learn a finished text. From then on the handle learns nothing unasked. */
int presage_learn(presage_t handle, const char *text);

int presage_config(presage_t handle, const char *variable, char **result);
int presage_config_set(presage_t handle, const char *variable, const char *value);
/* Keep the variables for every later handle of this user's. */
int presage_save_config(presage_t handle);

void presage_free_string(char *string);
void presage_free_string_array(char **strings);

#ifdef __cplusplus
}
#endif
#endif
