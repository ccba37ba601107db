/* A client of the library that the tests steer. A line in is a command and two arguments, each `x` and then
 * hexadecimal digits. A line out is the status, and the results in that form. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "presage.h"

static char line[1 << 23], past[1 << 22], future[1 << 22];

static const char *stream(void *text) { return text; }

static int nibble(char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; }

static char *next_argument(void) {
    char *bytes = strtok(NULL, " \r\n"), *end = bytes;
    for (const char *digits = bytes + 1; *digits; digits += 2) *end++ = nibble(digits[0]) * 16 + nibble(digits[1]);
    *end = '\0';
    return bytes;
}

static void print(const char *string) {
    printf(" x");
    while (*string) printf("%02x", (unsigned char)*string++);
}

static int misuse(void) {
    char **words, *word;
    presage_t streamless;
    presage_free(NULL);
    presage_free_string(NULL);
    presage_free_string_array(NULL);
    if (presage_new_with_config(NULL, NULL, NULL, NULL, NULL, &streamless) || presage_predict(streamless, &words))
        return 0;
    int refused = presage_predict(streamless, NULL) && presage_learn(streamless, NULL) &&
                  presage_completion(streamless, NULL, &word) && presage_config_set(streamless, "a", NULL);
    presage_free_string_array(words);
    presage_free(streamless);
    return refused && presage_predict(NULL, &words) && presage_config(NULL, "a", &word) &&
           presage_save_config(NULL) && presage_new(stream, past, stream, future, NULL);
}

int main(void) {
    presage_t handle;
    if (presage_new(stream, past, stream, future, &handle)) return 1;
    while (fgets(line, sizeof line, stdin)) {
        const char *command = strtok(line, " "), *one = next_argument(), *two = next_argument();
        char **words = NULL, *word = NULL;
        int status = 0;
        if (!strcmp(command, "text") || !strcmp(command, "predict")) strcpy(past, one), strcpy(future, two);
        if (!strcmp(command, "predict")) status = presage_predict(handle, &words);
        if (!strcmp(command, "completion")) status = presage_completion(handle, one, &word);
        if (!strcmp(command, "prefix")) status = presage_prefix(handle, &word);
        if (!strcmp(command, "context")) status = presage_context(handle, &word);
        if (!strcmp(command, "changed")) presage_context_change(handle, &status);
        if (!strcmp(command, "learn")) status = presage_learn(handle, one);
        if (!strcmp(command, "get")) status = presage_config(handle, one, &word);
        if (!strcmp(command, "set")) status = presage_config_set(handle, one, two);
        if (!strcmp(command, "save")) status = presage_save_config(handle);
        if (!strcmp(command, "misuse")) status = !misuse();
        printf("%d", status);
        for (char **each = words; each && *each; each++) print(*each);
        if (word) print(word);
        puts("");
        fflush(stdout);
        presage_free_string_array(words);
        presage_free_string(word);
    }
    presage_free(handle);
    return 0;
}
