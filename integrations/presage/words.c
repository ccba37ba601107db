#include "words.h"

#include "text.h"

/* Without Latin-1's capitals, and with one kind of apostrophe. The engine keeps any other capital as typed. */
static uint32_t folded(uint32_t point) {
    if ((point >= 'A' && point <= 'Z') || (point >= 0xC0 && point <= 0xDE && point != 0xD7)) return point + 32;
    return point == 0x2019 || point == 0x2BC ? '\'' : point;
}

/* Beyond ASCII, all but the blocks of punctuation, symbols and emoji. */
static bool is_letter(uint32_t point) {
    if (point < 0xC0) return point >= 'a' && point <= 'z';
    if (point == 0x200C || point == 0x200D) return true;
    bool is_danda = point == 0x964 || point == 0x965, is_emoji = point == 0xFE0F || point >= 0x1F000;
    return !is_danda && !is_emoji && (point < 0x2000 || point > 0x303F);
}

const char *word_being_typed(const char *past) {
    const char *start = past;
    while (*past) {
        bool begun = past > start;
        uint32_t point = folded(next_point(&past));
        if (!is_letter(point) && !(begun && point == '\'')) start = past;
    }
    return start;
}

static const char *after_prefix(const char *word, const char *prefix) {
    while (*prefix)
        if (!*word || folded(next_point(&word)) != folded(next_point(&prefix))) return NULL;
    return word;
}

const char *rest_of(const char *word, const char *past) {
    /* A suggestion such as well-known may begin before the last word, though not before the last space. */
    const char *last = word_being_typed(past), *start = last;
    while (start > past && (unsigned char)start[-1] > ' ') start--;
    for (bool inside = false; start <= last;) {
        const char *rest = inside ? NULL : after_prefix(word, start);
        if (rest || start == last) return rest;
        inside = is_letter(folded(next_point(&start))) && start != last;
    }
    return NULL;
}
