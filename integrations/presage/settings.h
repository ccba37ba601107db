/* Configuration variables, and the file of `NAME = value` lines that keeps them. */
#ifndef RERANK_SETTINGS_H
#define RERANK_SETTINGS_H

#include "text.h"

#define SUGGESTIONS "Presage.Selector.SUGGESTIONS"
#define REPEAT_SUGGESTIONS "Presage.Selector.REPEAT_SUGGESTIONS"
#define ONLINE_LEARNING "Presage.ContextTracker.ONLINE_LEARNING"
#define LEARN "Presage.Predictors.SmoothedNgramPredictor.LEARN" /* The older name, which gprompter sets. */
#define CORRECTIONS "Rerank.CORRECTIONS"
#define MODEL "Rerank.MODEL"
#define PROFILE "Rerank.PROFILE"
#define TIMEOUT "Rerank.TIMEOUT"

/* A list, in the order of the file. Presage's other variables are kept too, and have no effect. */
typedef struct Setting {
    struct Setting *next;
    char *name, *value;
} Setting;

Setting *settings_load(void);
bool settings_save(const Setting *settings);
void settings_free(Setting *settings);

/* False if the variable cannot take the value, which leaves it as it was. */
bool settings_set(Setting **settings, const char *name, const char *value);
/* The value, or else the default, or else null. */
const char *settings_get(const Setting *settings, const char *name);
long settings_number(const Setting *settings, const char *name);
bool settings_flag(const Setting *settings, const char *name);

#endif
