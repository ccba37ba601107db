#define _GNU_SOURCE
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "system.h"

extern char **environ;

/* A socket, since writing to the pipe of a dead child would raise SIGPIPE in our caller. */
struct Child {
    pid_t id;
    int socket;
};

int64_t now(void) {
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return (int64_t)moment.tv_sec * 1000 + moment.tv_nsec / 1000000;
}

void command_add(Text *command, const char *argument) {
    text_add(command, " '");
    for (; *argument; argument++) {
        if (*argument == '\'') text_add(command, "'\\''");
        else text_add_bytes(command, argument, 1);
    }
    text_add(command, "'");
}

/* The child gets a process group of its own: the caller's Ctrl-C spares it, and one signal ends all of it. */
static bool spawn(const char *command, int end, pid_t *id) {
    char *arguments[] = {"sh", "-c", (char *)command, NULL};
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    if (posix_spawn_file_actions_init(&files)) return false;
    bool failed = posix_spawn_file_actions_adddup2(&files, end, STDIN_FILENO) ||
                  posix_spawn_file_actions_adddup2(&files, end, STDOUT_FILENO);
#if __GLIBC__ == 2 && __GLIBC_MINOR__ >= 34
    failed = failed || posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
#endif
    failed = failed || posix_spawnattr_init(&attributes);
    if (!failed) {
        failed = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP) ||
                 posix_spawn(id, "/bin/sh", &files, &attributes, arguments, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&files);
    return !failed;
}

Child *child_start(const char *command) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) return NULL;
    Child *child = malloc(sizeof *child);
    bool started = child && spawn(command, ends[1], &child->id);
    close(ends[1]);
    if (!started) {
        close(ends[0]);
        free(child);
        return NULL;
    }
    child->socket = ends[0];
    return child;
}

/* After a send or a receive has failed: wait until it is worth trying again. */
static Transfer await(const Child *child, short event, int64_t deadline) {
    if (errno != EAGAIN && errno != EINTR) return TRANSFER_BROKEN;
    int64_t left = deadline - now();
    if (left <= 0) return TRANSFER_LATE;
    poll(&(struct pollfd){.fd = child->socket, .events = event}, 1, (int)left);
    return TRANSFER_DONE;
}

Transfer child_write(Child *child, const char *bytes, size_t length, int64_t deadline) {
    Transfer state = TRANSFER_DONE;
    for (size_t done = 0; done < length && state == TRANSFER_DONE;) {
        ssize_t sent = send(child->socket, bytes + done, length - done, MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent < 0) state = await(child, POLLOUT, deadline);
        else done += (size_t)sent;
    }
    return state;
}

Transfer child_read(Child *child, Text *output, int64_t deadline) {
    char bytes[4096];
    ssize_t received;
    while ((received = recv(child->socket, bytes, sizeof bytes, MSG_DONTWAIT)) < 0) {
        Transfer state = await(child, POLLIN, deadline);
        if (state != TRANSFER_DONE) return state;
    }
    text_add_bytes(output, bytes, (size_t)received);
    return received ? TRANSFER_DONE : TRANSFER_BROKEN;
}

/* False too if the caller has reaped the child, whose id may then be another process's. */
static bool outlives(const Child *child, int64_t deadline) {
    while (waitpid(child->id, NULL, WNOHANG) == 0) {
        if (now() >= deadline) return true;
        poll(NULL, 0, 2);
    }
    return false;
}

void child_stop(Child *child, int64_t deadline) {
    close(child->socket);
    if (outlives(child, deadline)) {
        kill(-child->id, SIGKILL);
        outlives(child, now() + 1000);
    }
    free(child);
}

bool add_environment(Text *text, const char *name) {
    const char *value = getenv(name);
    if (value) text_add(text, value);
    return value && *value;
}

bool add_settings_folder(Text *path) {
    if (add_environment(path, "XDG_CONFIG_HOME")) return true;
    if (!add_environment(path, "HOME")) return false;
    text_add(path, "/.config");
    return true;
}

bool is_file(const char *path) {
    struct stat status;
    return !stat(path, &status) && S_ISREG(status.st_mode);
}

void make_folder(const char *path) { mkdir(path, 0700); }

FILE *open_file(const char *path, bool writing) { return fopen(path, writing ? "we" : "re"); }

bool replace_file(const char *from, const char *to) { return !rename(from, to); }
