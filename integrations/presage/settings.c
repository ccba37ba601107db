#include "settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

enum { LONGEST_LINE = 8192 };

static const char *const DEFAULTS[][2] = {
    {SUGGESTIONS, "5"},   {REPEAT_SUGGESTIONS, "yes"}, {ONLINE_LEARNING, "yes"}, {LEARN, "true"},
    {CORRECTIONS, "yes"}, {MODEL, ""},                 {PROFILE, ""},            {TIMEOUT, "3000"},
};

static const char *default_of(const char *name) {
    for (size_t at = 0; at < sizeof DEFAULTS / sizeof *DEFAULTS; at++)
        if (!strcmp(DEFAULTS[at][0], name)) return DEFAULTS[at][1];
    return NULL;
}

static bool is_number(const char *value) {
    return *value && strlen(value) < 9 && !value[strspn(value, "0123456789")];
}

/* Whether `value`, in any case, is one of `choices`, which each stand between spaces. */
static bool is_among(const char *value, const char *choices) {
    char word[8];
    if (snprintf(word, sizeof word, " %s ", value) >= (int)sizeof word) return false;
    for (char *letter = word; *letter; letter++) *letter = (char)tolower((unsigned char)*letter);
    return strstr(choices, word) != NULL;
}

static bool is_yes(const char *value) { return is_among(value, " yes true on 1 "); }

/* A variable takes values of its default's kind. */
static bool suits(const char *name, const char *value) {
    const char *usual = default_of(name);
    if (!*name || strpbrk(name, "=\r\n") || strpbrk(value, "\r\n")) return false;
    if (strlen(name) + strlen(value) + sizeof " = \r\n" > LONGEST_LINE) return false;
    if (usual && is_number(usual)) return is_number(value);
    return !usual || !is_yes(usual) || is_yes(value) || is_among(value, " no false off 0 ");
}

bool settings_set(Setting **settings, const char *name, const char *value) {
    char *copy = suits(name, value) ? copy_of(value) : NULL;
    if (!copy) return false;
    while (*settings && strcmp((*settings)->name, name)) settings = &(*settings)->next;
    if (!*settings) {
        Setting *added = calloc(1, sizeof *added);
        if (!added || !(added->name = copy_of(name))) {
            free(added);
            free(copy);
            return false;
        }
        *settings = added;
    }
    free((*settings)->value);
    (*settings)->value = copy;
    return true;
}

const char *settings_get(const Setting *settings, const char *name) {
    for (; settings; settings = settings->next)
        if (!strcmp(settings->name, name)) return settings->value;
    return default_of(name);
}

long settings_number(const Setting *settings, const char *name) { return atol(settings_get(settings, name)); }

bool settings_flag(const Setting *settings, const char *name) { return is_yes(settings_get(settings, name)); }

void settings_free(Setting *settings) {
    while (settings) {
        Setting *next = settings->next;
        free(settings->name);
        free(settings->value);
        free(settings);
        settings = next;
    }
}

static bool add_path(Text *path, bool making_folders) {
    static const char *const steps[] = {"/rerank", "/presage.conf"};
    if (!add_settings_folder(path)) return false;
    for (size_t at = 0; at < 2; at++) {
        if (making_folders) make_folder(text_string(path));
        text_add(path, steps[at]);
    }
    return !path->failed;
}

/* Without the spaces round it, or the quotes that Windows puts round a copied path. */
static char *trimmed(char *string) {
    size_t length = strlen(string);
    while (length && strchr(" \t\r\n\"", string[length - 1])) string[--length] = '\0';
    return string + strspn(string, " \t\"");
}

static void read_line(Setting **settings, char *line, int number) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    line = trimmed(line + (strncmp(line, byte_order_mark, 3) ? 0 : 3));
    if (!*line || *line == '#') return;
    char *equals = strchr(line, '=');
    if (equals) *equals = '\0';
    if (!equals || !settings_set(settings, trimmed(line), trimmed(equals + 1)))
        fprintf(stderr, "rerank: line %d of presage.conf is passed over. Write NAME = value, in UTF-8.\n", number);
}

Setting *settings_load(void) {
    Setting *settings = NULL;
    Text path = {0};
    FILE *file = add_path(&path, false) ? open_file(path.bytes, false) : NULL;
    if (file) {
        char line[LONGEST_LINE];
        for (int number = 1; fgets(line, sizeof line, file); number++) {
            Text decoded = {0}; /* An old Notepad saves Latin-1. */
            for (const char *rest = line; *rest;) text_add_point(&decoded, next_point(&rest));
            if (decoded.bytes) read_line(&settings, decoded.bytes, number);
            text_free(&decoded);
        }
        fclose(file);
    }
    text_free(&path);
    return settings;
}

bool settings_save(const Setting *settings) {
    Text path = {0}, aside = {0};
    bool saved = add_path(&path, true);
    text_add(&aside, text_string(&path));
    text_add(&aside, ".partial");
    FILE *file = saved && !aside.failed ? open_file(aside.bytes, true) : NULL;
    for (; file && settings; settings = settings->next)
        if (fprintf(file, "%s = %s\n", settings->name, settings->value) < 0) saved = false;
    saved = file && !fclose(file) && saved && replace_file(aside.bytes, path.bytes);
    text_free(&path);
    text_free(&aside);
    return saved;
}
