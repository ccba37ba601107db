/* As much JSON as the server's lines need: writing a string, and finding a field. */
#ifndef RERANK_JSON_H
#define RERANK_JSON_H

#include "text.h"

/* Add `string` in quotes. Any bytes give valid JSON. */
void json_add_string(Text *json, const char *string);

/* The value of the next field called `name`, at any depth, or null. `json` must not point inside a string. */
const char *json_find(const char *json, const char *name);

/* Add the string that starts at `json` to `string`. False if it is not a whole string. */
bool json_read_string(const char *json, Text *string);

#endif
