/* The C interface, for a matrix that is already distributed by rows. semigrid.f90 is the same for Fortran.
 * Every call with a communicator is collective. MPI must be initialized for it, at MPI_THREAD_FUNNELED if there are to
 * be threads. */
#ifndef SEMIGRID_H
#define SEMIGRID_H

#include <mpi.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum semigrid_status {
    SEMIGRID_OK = 0,
    /* Bad input, or too little memory foreseen. Every rank returns it with the same message, and may go on. */
    SEMIGRID_FAILED = 1,
    /* This rank alone failed, as when memory ran out midway. The others may be waiting: call MPI_Abort. */
    SEMIGRID_FAILED_HERE = 2
};

enum semigrid_method { SEMIGRID_RCM = 0, SEMIGRID_BEST_BANDWIDTH = 1, SEMIGRID_BEST_PROFILE = 2 };

/* Add it to a method to promise that (j, i) is stored wherever (i, j) is, which may spare the test of that. If the
 * promise is false, the result is still a permutation, and may be a poor one. */
#define SEMIGRID_SYMMETRIC 256

/* NOLINTBEGIN(readability-identifier-naming): these are C's names */

/* This rank's rows, which follow those of the rank before. There may be none. The arrays are only read. */
struct semigrid_csr {
    int64_t local_rows;
    int64_t columns;      /* of the whole matrix */
    const void* offsets;  /* local_rows + 1 of them: where each row starts in `indices`, counting from `base` */
    const void* indices;  /* global columns, in any order, counting from `base` */
    const double* values; /* or NULL for a pattern */
    int index_bytes;      /* of an offset and of an index: 4 or 8 */
    int base;             /* 0, or 1 as in Fortran */
};

struct semigrid_figures {
    int64_t bandwidth_before, bandwidth_after, profile_before, profile_after, components;
};

/* Every rank gives the same. All zeros ask for the default of each. */
struct semigrid_order_options {
    int method;
    int local;          /* if not 0, each rank's rows are ordered among themselves, and stay on it */
    int64_t block_size; /* this many consecutive rows make a node, which stays whole */
    double effort;      /* of the two BEST methods; 10 searches about ten times as long as 1 */
    int64_t start_count;
    const int64_t* starts; /* rows, counting from `base`, that are the first level of SEMIGRID_RCM and so come last */
};

/* NOLINTEND(readability-identifier-naming) */

/* Orders the pattern of A + A^T. permutation[k] becomes the old index of this rank's new row k, with the width and base
 * of the matrix's indices. `figures` may be NULL, which saves measuring them. */
int semigrid_order(MPI_Comm comm, const struct semigrid_csr* matrix, int method, void* permutation,
                   struct semigrid_figures* figures);

/* The same with options, which may be NULL. */
int semigrid_order_with(MPI_Comm comm, const struct semigrid_csr* matrix, const struct semigrid_order_options* options,
                        void* permutation, struct semigrid_figures* figures);

/* How this thread's last ordering held the matrix: "rows" if they stayed in runs, or else "dealt". Not collective. */
const char* semigrid_last_layout(void);

/* The visualization matrix, of a size no larger than the matrix. `function` is "density", "abs", "real" or "imag".
 * Rank 0's `b` gets b_rows x b_columns values, row by row; the others' is not used. */
int semigrid_acquire(MPI_Comm comm, const struct semigrid_csr* matrix, const char* function, int64_t b_rows,
                     int64_t b_columns, float* b);

/* The same, written in parallel to an HDF5 file for `semigrid spy`. With b_rows 0, the longer side is at most 1024. */
int semigrid_write_vismat(MPI_Comm comm, const struct semigrid_csr* matrix, const char* function, int64_t b_rows,
                          const char* path);

/* The same for a matrix that this process holds whole. They use threads, and MPI need not be running. */
int semigrid_order_serial(const struct semigrid_csr* matrix, int method, void* permutation,
                          struct semigrid_figures* figures);
int semigrid_order_with_serial(const struct semigrid_csr* matrix, const struct semigrid_order_options* options,
                               void* permutation, struct semigrid_figures* figures);
int semigrid_acquire_serial(const struct semigrid_csr* matrix, const char* function, int64_t b_rows, int64_t b_columns,
                            float* b);

/* Why this thread's last call failed; empty if it did not. Not collective. */
const char* semigrid_last_error(void);

/* The same with Fortran's handles. */
int semigrid_order_f(MPI_Fint comm, const struct semigrid_csr* matrix, int method, void* permutation,
                     struct semigrid_figures* figures);
int semigrid_order_with_f(MPI_Fint comm, const struct semigrid_csr* matrix,
                          const struct semigrid_order_options* options, void* permutation,
                          struct semigrid_figures* figures);
int semigrid_acquire_f(MPI_Fint comm, const struct semigrid_csr* matrix, const char* function, int64_t b_rows,
                       int64_t b_columns, float* b);
int semigrid_write_vismat_f(MPI_Fint comm, const struct semigrid_csr* matrix, const char* function, int64_t b_rows,
                            const char* path);

#ifdef __cplusplus
}
#endif
#endif
