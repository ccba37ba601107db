/* Stands in for `rerank serve --stdio`, in C so that it also runs under Wine. It logs its arguments and requests,
 * and misbehaves as a request's text says. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef SIGKILL
#define SIGKILL SIGTERM
#endif

static char line[1 << 21];

int main(int count, char **arguments) {
    int stored = 0;
    FILE *log = fopen("requests.log", "ab"), *starts = fopen("starts.log", "ab");
    for (int at = 1; at < count; at++) {
        stored |= !strcmp(arguments[at], "--profile");
        fprintf(starts, "%s%c", arguments[at], at + 1 < count ? '\t' : '\n');
    }
    fclose(starts);
    puts("A line from a wrapper script.");
    while (fgets(line, sizeof line, stdin)) {
        fputs(line, log);
        fflush(log);
        if (strstr(line, "STALL")) sleep(60);
        for (int block = 0; strstr(line, "FLOOD") && block < 10000; block++) printf("%4096d", 0);
        printf("{\"id\": %d, \"stored\": %s, ", atoi(line + strlen("{\"id\":")), stored ? "true" : "false");
        if (strstr(line, "DIE") || !remove("die-once")) {
            printf("\"suggestions\": [{\"word\": \"hal");
            fflush(stdout);
            raise(SIGKILL);
        }
        if (strstr(line, "REFUSE")) puts("\"error\": \"Refused.\"}");
        else if (strstr(line, "JUNK")) puts("\"word\": 5, \"word\": \"\\ud83d\\u12\\q\", \"word\": \"cut\\");
        else puts("\"suggestions\": [{\"word\": \"tea\", \"parts\": {\"word\": 1, \"error\": 2}}, "
                  "{\"word\": \"caf\\u00e9 \\\"word\\\": \\ud83d\\ude42\"}]}");
        fflush(stdout);
        if (strstr(line, "QUIT")) break;
    }
    fclose(log);
    return 0;
}
