/* What a host asks of its system, for the tests of threads and of loading: the same few calls on Windows and POSIX. */
#ifndef HOST_H
#define HOST_H

#include "check.h"

#ifdef _WIN32
#include <windows.h>

typedef HANDLE Handle;
typedef DWORD ThreadId;
#else
#include <dlfcn.h>
#include <pthread.h>

typedef pthread_t Handle, ThreadId;
#endif

typedef struct {
    void (*work)(void *);
    void *data;
    Handle handle;
} Thread;

/* The least that the threads of common hosts have, which is the default on macOS. */
enum { STACK_BYTES = 512 << 10 };

#ifdef _WIN32
static inline DWORD WINAPI run_thread(void *thread) {
    ((Thread *)thread)->work(((Thread *)thread)->data);
    return 0;
}

static inline void start(Thread *thread) {
    thread->handle = CreateThread(NULL, STACK_BYTES, run_thread, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    CHECK(thread->handle != NULL);
}

static inline void join(Thread *thread) {
    CHECK(WaitForSingleObject(thread->handle, INFINITE) == WAIT_OBJECT_0 && CloseHandle(thread->handle));
}

static inline ThreadId this_thread(void) { return GetCurrentThreadId(); }
static inline int is_this_thread(ThreadId thread) { return thread == GetCurrentThreadId(); }

static inline void *open_library(const char *path) { return LoadLibraryA(path); }
static inline void close_library(void *library) { CHECK(FreeLibrary(library)); }
static inline int is_loaded(const char *path) { return GetModuleHandleA(path) != NULL; }

static inline void find(void *library, const char *name, void *function) {
    FARPROC symbol = GetProcAddress(library, name);
    CHECK(symbol != NULL);
    memcpy(function, &symbol, sizeof symbol);
}
#else
static inline void *run_thread(void *thread) {
    ((Thread *)thread)->work(((Thread *)thread)->data);
    return NULL;
}

static inline void start(Thread *thread) {
    pthread_attr_t attributes;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, STACK_BYTES));
    CHECK(!pthread_create(&thread->handle, &attributes, run_thread, thread) && !pthread_attr_destroy(&attributes));
}

static inline void join(Thread *thread) { CHECK(!pthread_join(thread->handle, NULL)); }

static inline ThreadId this_thread(void) { return pthread_self(); }
static inline int is_this_thread(ThreadId thread) { return pthread_equal(thread, pthread_self()); }

static inline void *open_library(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }
static inline void close_library(void *library) { CHECK(dlclose(library) == 0); }

static inline int is_loaded(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    return library && !dlclose(library);
}

static inline void find(void *library, const char *name, void *function) {
    void *symbol = dlsym(library, name);
    CHECK(symbol != NULL);
    memcpy(function, &symbol, sizeof symbol);
}
#endif

#endif
