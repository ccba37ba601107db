#include "sentences.h"

#include <string.h>

/* In bytes: the most that one key or pick adds, and the most that it rewrites. */
enum { LONGEST_ADDITION = 200, LONGEST_REWRITE = 64 };

static const char *const STOPS[] = {".", "!", "?", "।", "॥", "。", "！", "？", "؟", NULL};
static const char *const CLOSERS[] = {"\"", "'", ")", "]", "”", "’", "»", NULL};

static bool is_space(char byte) { return (unsigned char)byte <= ' '; }

/* The length of the mark that stands just before `end`, or 0. */
static size_t mark_before(const char *text, size_t end, const char *const *marks) {
    for (; *marks; marks++) {
        size_t length = strlen(*marks);
        if (length <= end && !memcmp(text + end - length, *marks, length)) return length;
    }
    return 0;
}

/* Whether the stop at `stop` may belong to a word such as Dr, J or e.g. If it does not, no harm is done:
 * the sentence waits for the next one, and the engine's tokeniser parts them. */
static bool may_abbreviate(const char *text, size_t stop) {
    size_t start = stop;
    while (start > 0 && !is_space(text[start - 1])) start--;
    bool is_title = text[start] >= 'A' && text[start] <= 'Z' &&
                    start + 1 + strspn(text + start + 1, "bcdfghjklmnpqrstvwxz") == stop;
    return text[stop] == '.' && (is_title || (stop - start > 2 && text[stop - 2] == '.'));
}

/* Whether a sentence may start at `at`. With `closing` no more text will come, so any stop ends one. */
static bool is_boundary(const char *text, size_t at, bool closing) {
    if (at == 0 || text[at - 1] == '\n' || text[at - 1] == '\r') return true;
    if (is_space(text[at - 1])) at--;
    else if (!closing || text[at]) return false;
    for (size_t length; (length = mark_before(text, at, CLOSERS));) at -= length;
    return mark_before(text, at, STOPS) && (closing || !may_abbreviate(text, at - 1));
}

static size_t last_boundary(const Text *text, bool closing) {
    size_t at = text->length;
    while (!is_boundary(text_string(text), at, closing)) at--;
    return at;
}

static void take_finished(Sentences *sentences, bool closing, Text *finished) {
    const char *past = text_string(&sentences->past);
    size_t start = sentences->settled, end = last_boundary(&sentences->past, closing);
    while (start < end && !is_boundary(past, start, false)) start++;
    if (start >= end || !sentences->typing) return;
    if (finished->length) text_add(finished, "\n");
    text_add_bytes(finished, past + start, end - start);
    sentences->settled = end;
}

static size_t common_length(const char *one, const char *other) {
    size_t length = 0;
    while (one[length] && one[length] == other[length]) length++;
    return length;
}

/* Whether two long texts differ only near the end of the shorter. */
static bool overlap(const char *one, const char *other) {
    size_t common = common_length(one, other);
    return common >= LONGEST_REWRITE &&
           (strlen(one + common) <= LONGEST_REWRITE || strlen(other + common) <= LONGEST_REWRITE);
}

/* How many bytes the window has lost at its front; negative if it has gained some, as after a backspace. */
static ptrdiff_t slide(const char *before, const char *now) {
    size_t before_length = strlen(before), now_length = strlen(now);
    for (size_t by = 0; by <= LONGEST_ADDITION && by < before_length && by < now_length; by++) {
        if (overlap(before + by, now)) return (ptrdiff_t)by;
        if (overlap(before, now + by)) return -(ptrdiff_t)by;
    }
    return 0;
}

void sentences_follow(Sentences *sentences, const char *past, const char *future, Text *finished) {
    const char *before = text_string(&sentences->past);
    ptrdiff_t slid = slide(before, past);
    size_t lost = slid > 0 ? (size_t)slid : 0, gained = slid < 0 ? (size_t)-slid : 0;
    size_t common = common_length(before + lost, past + gained);
    size_t removed = sentences->past.length - lost - common, added = strlen(past + gained + common);
    bool jumped = !sentences->seen || added > LONGEST_ADDITION || strcmp(future, text_string(&sentences->future));
    bool cleared = removed > 1 && lost + common <= sentences->settled;

    if (jumped || cleared) take_finished(sentences, true, finished);
    text_set(&sentences->past, past);
    text_set(&sentences->future, future);
    sentences->seen = true;
    if (jumped || sentences->past.failed) {
        sentences->settled = last_boundary(&sentences->past, false);
        sentences->typing = false;
        return;
    }
    /* The front of a window that has slid is in mid-sentence, so offset 0 is no start. */
    size_t kept = sentences->settled > lost ? sentences->settled - lost : lost > 0;
    sentences->settled = gained + (kept < common ? kept : common);
    sentences->typing = sentences->typing || added;
    take_finished(sentences, false, finished);
}

void sentences_close(Sentences *sentences, Text *finished) {
    take_finished(sentences, true, finished);
    text_free(&sentences->past);
    text_free(&sentences->future);
}
