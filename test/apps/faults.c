/* Preloaded into the program, it makes one rank fail. FAULT is "read", "write" or "memory", and FAULT_RANK the rank.
 * Files fail if their name has "victim" in it. Memory fails from the FAULT_AT-th mapping of huge pages on.
 * Two more stand for other clusters: with "nfs" the rank sees its files on NFS and may not write to them, and with
 * "threads" its MPI provides only MPI_THREAD_SINGLE. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

static int is_chosen(const char* fault) {
    const char* rank = getenv("OMPI_COMM_WORLD_RANK") != NULL ? getenv("OMPI_COMM_WORLD_RANK") : getenv("PMI_RANK");
    return rank != NULL && getenv("FAULT") != NULL && strcmp(getenv("FAULT"), fault) == 0 &&
           strcmp(getenv("FAULT_RANK"), rank) == 0;
}

static int fails(const char* fault, int file, int cause) {
    char link[64];
    char name[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    if (!is_chosen(fault) || readlink(link, name, sizeof name - 1) < 0 || strstr(name, "victim") == NULL) return 0;
    errno = cause;
    return 1;
}

ssize_t pread(int file, void* data, size_t size, off_t offset) {
    ssize_t (*next)(int, void*, size_t, off_t) = dlsym(RTLD_NEXT, "pread");
    return offset > 0 && fails("read", file, EIO) ? -1 : next(file, data, size, offset);
}

ssize_t pwrite(int file, const void* data, size_t size, off_t offset) {
    ssize_t (*next)(int, const void*, size_t, off_t) = dlsym(RTLD_NEXT, "pwrite");
    return fails("write", file, ENOSPC) || fails("nfs", file, EIO) ? -1 : next(file, data, size, offset);
}

int statfs(const char* path, struct statfs* system) {
    int (*next)(const char*, struct statfs*) = dlsym(RTLD_NEXT, "statfs");
    const int status = next(path, system);
    if (is_chosen("nfs") && strstr(path, "victim") != NULL) system->f_type = 0x6969;
    return status;
}

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
    int (*next)(int*, char***, int, int*) = dlsym(RTLD_NEXT, "MPI_Init_thread");
    return next(argc, argv, is_chosen("threads") ? 0 : required, provided);
}

void* mmap(void* address, size_t size, int access, int flags, int file, off_t offset) {
    static int large = 0;
    const int is_buffer = flags == (MAP_PRIVATE | MAP_ANONYMOUS) && size % (2 << 20) == 0;
    if (is_buffer && is_chosen("memory") && ++large >= atoi(getenv("FAULT_AT"))) size = (size_t)1 << 60;
    return (void*)syscall(SYS_mmap, address, size, access, flags, file, offset);
}
