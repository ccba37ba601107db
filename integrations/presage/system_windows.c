#define _WIN32_WINNT 0x0601
#include <stdlib.h>
#include <windows.h>

#include "system.h"

enum { LONGEST = 4096, PIPE_SIZE = 1 << 16 };

/* A named pipe, since only that kind can be waited on with a deadline. The job holds rerank.exe, which is
 * a launcher, together with its Python, and ends both if our caller dies. */
struct Child {
    HANDLE pipe, event, job, process;
};

/* Fills a buffer of LONGEST units. One that is too short is left empty, which no call accepts as a name. */
static wchar_t *widen(const char *string, wchar_t *wide) {
    if (!MultiByteToWideChar(CP_UTF8, 0, string, -1, wide, LONGEST)) wide[0] = L'\0';
    return wide;
}
#define WIDE(string) widen(string, (wchar_t[LONGEST]){0})

int64_t now(void) { return (int64_t)GetTickCount64(); }

static DWORD time_until(int64_t deadline) {
    int64_t left = deadline - now();
    return left > 0 ? (DWORD)left : 0;
}

/* Backslashes are doubled only where a quote follows them. */
void command_add(Text *command, const char *argument) {
    text_add(command, command->length ? " \"" : "\"");
    for (size_t slashes = 0;; argument++) {
        if (*argument == '"' || !*argument)
            for (; slashes; slashes--) text_add(command, "\\");
        if (!*argument) break;
        if (*argument == '"') text_add(command, "\\");
        slashes = *argument == '\\' ? slashes + 1 : 0;
        text_add_bytes(command, argument, 1);
    }
    text_add(command, "\"");
}

static bool is_open(HANDLE handle) { return handle && handle != INVALID_HANDLE_VALUE; }

static void release(HANDLE handle) {
    if (is_open(handle)) CloseHandle(handle);
}

/* The child inherits these two handles, and none of our caller's. */
static bool spawn(Child *child, const char *command, HANDLE end, HANDLE errors) {
    HANDLE inherited[] = {end, errors};
    STARTUPINFOEXW startup = {.StartupInfo = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES,
                                              .hStdInput = end, .hStdOutput = end, .hStdError = errors}};
    PROCESS_INFORMATION started = {0};
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    startup.lpAttributeList = malloc(size);
    if (startup.lpAttributeList && InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size)) {
        DWORD flags = CREATE_NO_WINDOW | CREATE_SUSPENDED | EXTENDED_STARTUPINFO_PRESENT;
        if (UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, inherited,
                                      sizeof inherited, NULL, NULL) &&
            CreateProcessW(NULL, WIDE(command), NULL, NULL, TRUE, flags, NULL, NULL, &startup.StartupInfo,
                           &started)) {
            child->process = started.hProcess;
            AssignProcessToJobObject(child->job, child->process);
            ResumeThread(started.hThread);
            CloseHandle(started.hThread);
        }
        DeleteProcThreadAttributeList(startup.lpAttributeList);
    }
    free(startup.lpAttributeList);
    return child->process != NULL;
}

Child *child_start(const char *command) {
    static LONG pipes;
    Child *child = calloc(1, sizeof *child);
    if (!child) return NULL;
    char name[96];
    snprintf(name, sizeof name, "\\\\.\\pipe\\rerank-%lu-%ld", GetCurrentProcessId(), InterlockedIncrement(&pipes));
    SECURITY_ATTRIBUTES inheritable = {.nLength = sizeof inheritable, .bInheritHandle = TRUE};
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
        .BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    child->pipe = CreateNamedPipeA(name, PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                                   PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_SIZE, PIPE_SIZE, 0, NULL);
    child->event = CreateEventW(NULL, TRUE, FALSE, NULL);
    child->job = CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(child->job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    HANDLE end = CreateFileA(name, GENERIC_READ | GENERIC_WRITE, 0, &inheritable, OPEN_EXISTING, 0, NULL);
    HANDLE errors = CreateFileA("NUL", GENERIC_WRITE, FILE_SHARE_WRITE, &inheritable, OPEN_EXISTING, 0, NULL);
    bool started = is_open(child->pipe) && is_open(child->event) && is_open(end) && is_open(errors) &&
                   spawn(child, command, end, errors);
    release(end);
    release(errors);
    if (started) return child;
    child_stop(child, 0);
    return NULL;
}

/* Wait for a read or write that has been asked for. Its buffer is free again when this returns. */
static Transfer await(Child *child, BOOL done, OVERLAPPED *transfer, DWORD *count, int64_t deadline) {
    if (!done && GetLastError() != ERROR_IO_PENDING) return TRANSFER_BROKEN;
    if (!done && WaitForSingleObject(child->event, time_until(deadline)) != WAIT_OBJECT_0) CancelIo(child->pipe);
    if (GetOverlappedResult(child->pipe, transfer, count, TRUE)) return TRANSFER_DONE;
    return GetLastError() == ERROR_OPERATION_ABORTED ? TRANSFER_LATE : TRANSFER_BROKEN;
}

Transfer child_write(Child *child, const char *bytes, size_t length, int64_t deadline) {
    OVERLAPPED transfer = {.hEvent = child->event};
    DWORD count = 0;
    return await(child, WriteFile(child->pipe, bytes, (DWORD)length, NULL, &transfer), &transfer, &count, deadline);
}

Transfer child_read(Child *child, Text *output, int64_t deadline) {
    OVERLAPPED transfer = {.hEvent = child->event};
    char bytes[4096];
    DWORD count = 0;
    BOOL done = ReadFile(child->pipe, bytes, sizeof bytes, NULL, &transfer);
    Transfer state = await(child, done, &transfer, &count, deadline);
    text_add_bytes(output, bytes, count);
    return state;
}

void child_stop(Child *child, int64_t deadline) {
    release(child->pipe);
    if (child->process && WaitForSingleObject(child->process, time_until(deadline)) != WAIT_OBJECT_0)
        TerminateProcess(child->process, 1);
    release(child->process);
    release(child->job);
    release(child->event);
    free(child);
}

bool add_environment(Text *text, const char *name) {
    wchar_t wide[LONGEST];
    char value[3 * LONGEST];
    DWORD length = GetEnvironmentVariableW(WIDE(name), wide, LONGEST);
    if (!length || length >= LONGEST || !WideCharToMultiByte(CP_UTF8, 0, wide, -1, value, sizeof value, NULL, NULL))
        return false;
    text_add(text, value);
    return true;
}

bool add_settings_folder(Text *path) { return add_environment(path, "APPDATA"); }

bool is_file(const char *path) {
    DWORD attributes = GetFileAttributesW(WIDE(path));
    return attributes != INVALID_FILE_ATTRIBUTES && !(attributes & FILE_ATTRIBUTE_DIRECTORY);
}

void make_folder(const char *path) { CreateDirectoryW(WIDE(path), NULL); }

FILE *open_file(const char *path, bool writing) { return _wfopen(WIDE(path), writing ? L"w" : L"r"); }

bool replace_file(const char *from, const char *to) {
    return MoveFileExW(WIDE(from), WIDE(to), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
}
