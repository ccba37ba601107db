#include "json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r"

void json_add_string(Text *json, const char *string) {
    text_add(json, "\"");
    while (*string) {
        uint32_t point = next_point(&string);
        if (point < ' ' || point == '"' || point == '\\') {
            char escape[8];
            snprintf(escape, sizeof escape, "\\u%04x", (unsigned)point);
            text_add(json, escape);
        } else {
            text_add_point(json, point);
        }
    }
    text_add(json, "\"");
}

static const char *closing_quote(const char *opening) {
    for (const char *at = opening + 1; *at; at++) {
        if (*at == '"') return at;
        if (*at == '\\' && at[1]) at++;
    }
    return NULL;
}

const char *json_find(const char *json, const char *name) {
    size_t length = strlen(name);
    const char *opening, *closing;
    while ((opening = strchr(json, '"')) && (closing = closing_quote(opening))) {
        json = closing + 1 + strspn(closing + 1, SPACES);
        if (*json == ':' && closing == opening + 1 + length && !strncmp(opening + 1, name, length))
            return json + 1 + strspn(json + 1, SPACES);
    }
    return NULL;
}

/* The UTF-16 unit of an escape such as \u00e9, or 0. */
static uint32_t unit_at(const char *escape) {
    char digits[5] = {0};
    if (strncmp(escape, "\\u", 2) || strspn(escape + 2, "0123456789abcdefABCDEF") < 4) return 0;
    return (uint32_t)strtoul(memcpy(digits, escape + 2, 4), NULL, 16);
}

/* Read an escape and step past it. One that a C string in UTF-8 cannot hold gives U+FFFD. */
static uint32_t next_escape(const char **cursor) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = strchr(letters, (*cursor)[1]);
    uint32_t high = unit_at(*cursor);
    *cursor += high ? 6 : 2;
    if (!high) return letter ? (uint32_t)meanings[letter - letters] : 0xFFFD;
    if (high < 0xD800 || high >= 0xE000) return high;
    uint32_t low = unit_at(*cursor);
    if (high >= 0xDC00 || low < 0xDC00 || low >= 0xE000) return 0xFFFD;
    *cursor += 6;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

bool json_read_string(const char *json, Text *string) {
    const char *closing = *json == '"' ? closing_quote(json) : NULL;
    if (!closing) return false;
    for (json++; json < closing;) text_add_point(string, *json == '\\' ? next_escape(&json) : next_point(&json));
    return !string->failed;
}
