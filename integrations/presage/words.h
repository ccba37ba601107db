/* The word being typed, for the calls that must work without the engine. */
#ifndef RERANK_WORDS_H
#define RERANK_WORDS_H

/* The unfinished word that `past` ends in, as a pointer into it. */
const char *word_being_typed(const char *past);

/* The part of `word` that `past` does not end in yet, as a pointer into it; null if it does not begin as typed. */
const char *rest_of(const char *word, const char *past);

#endif
