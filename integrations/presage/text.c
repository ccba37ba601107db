#include "text.h"

#include <stdlib.h>
#include <string.h>

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    if (text->failed) return;
    if (text->length + length >= text->capacity) {
        size_t capacity = 2 * (text->length + length) + 1;
        char *grown = realloc(text->bytes, capacity);
        if (!grown) {
            text->failed = true;
            return;
        }
        text->bytes = grown;
        text->capacity = capacity;
    }
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) { text_add_bytes(text, string, strlen(string)); }

void text_add_point(Text *text, uint32_t point) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    size_t tail = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    char bytes[4];
    for (size_t at = tail; at > 0; at--, point >>= 6) bytes[at] = (char)(0x80 | (point & 0x3F));
    bytes[0] = (char)(leads[tail] | point);
    text_add_bytes(text, bytes, tail + 1);
}

void text_set(Text *text, const char *string) {
    text_free(text);
    text_add(text, string);
}

const char *text_string(const Text *text) { return text->bytes ? text->bytes : ""; }

void text_free(Text *text) {
    free(text->bytes);
    *text = (Text){0};
}

char *copy_of(const char *string) {
    size_t size = strlen(string) + 1;
    char *copy = malloc(size);
    return copy ? memcpy(copy, string, size) : NULL;
}

static bool continues(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

uint32_t next_point(const char **cursor) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = (unsigned char)*(*cursor)++;
    if (lead < 0xC0 || lead >= 0xF8) return lead;
    size_t tail = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    uint32_t point = lead & (0x3Fu >> tail);
    for (size_t at = 0; at < tail; at++) {
        if (!continues((*cursor)[at])) return lead;
        point = point << 6 | ((unsigned char)(*cursor)[at] & 0x3Fu);
    }
    if (point < least[tail] || point > 0x10FFFF || (point >= 0xD800 && point < 0xE000)) return lead;
    *cursor += tail;
    return point;
}

size_t point_start(const char *string, size_t at) {
    for (int steps = 0; steps < 3 && at > 0 && continues(string[at]); steps++) at--;
    return at;
}
