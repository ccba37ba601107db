/* What differs between POSIX and Windows: a child process, the clock, the environment and files. All in UTF-8. */
#ifndef RERANK_SYSTEM_H
#define RERANK_SYSTEM_H

#include <stdio.h>

#include "text.h"

typedef struct Child Child;
typedef enum { TRANSFER_DONE, TRANSFER_LATE, TRANSFER_BROKEN } Transfer;

/* Milliseconds on a clock that never goes back. Deadlines are on it. */
int64_t now(void);

/* Add a space and one argument to a command line, quoted. */
void command_add(Text *command, const char *argument);

/* Run a command line with its input and output joined to us. Null if that fails. */
Child *child_start(const char *command);
Transfer child_write(Child *child, const char *bytes, size_t length, int64_t deadline);
/* Add to `output` some of what the child has written, waiting if there is nothing yet. */
Transfer child_read(Child *child, Text *output, int64_t deadline);
/* End the child's input, and at the deadline kill it and its own children. */
void child_stop(Child *child, int64_t deadline);

/* Add an environment variable's value. False if it is unset or empty. */
bool add_environment(Text *text, const char *name);
/* Add the folder for the user's settings. False if there is none. */
bool add_settings_folder(Text *path);

bool is_file(const char *path);
void make_folder(const char *path);
FILE *open_file(const char *path, bool writing);
bool replace_file(const char *from, const char *to);

#endif
