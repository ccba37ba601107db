/* Growing strings, and reading UTF-8. */
#ifndef RERANK_TEXT_H
#define RERANK_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as {0}. Once memory runs out, `failed` is set and nothing more is added, so check once, at the end. */
typedef struct {
    char *bytes;
    size_t length, capacity;
    bool failed;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_point(Text *text, uint32_t point);
void text_set(Text *text, const char *string);
/* The content, null-terminated. Never null. */
const char *text_string(const Text *text);
void text_free(Text *text);

/* A copy for the caller to free, or null. */
char *copy_of(const char *string);

/* Read a code point and step past it. A byte that is not UTF-8 is read as Latin-1. */
uint32_t next_point(const char **cursor);
/* The nearest offset, at or before `at`, that is not inside a code point. */
size_t point_start(const char *string, size_t at);

#endif
