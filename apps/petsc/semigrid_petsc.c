#include <semigrid/semigrid_petsc.h>

/* This rank's rows, as CSR. */
struct Pattern {
    PetscInt rows;
    PetscInt* offsets;
    PetscInt* indices;
};

static PetscErrorCode is_stored_by_blocks(Mat matrix, PetscBool* by_blocks) {
    return PetscObjectBaseTypeCompareAny((PetscObject)matrix, by_blocks, MATSEQBAIJ, MATMPIBAIJ, MATSEQSBAIJ,
                                         MATMPISBAIJ, "");
}

/* Of the blocks of `step` rows and columns, which the matrix must store whole. One triangle is enough. */
static PetscErrorCode get_pattern(Mat matrix, PetscInt step, struct Pattern* pattern) {
    PetscInt first = 0;
    PetscInt end = 0;
    PetscSegBuffer indices = NULL;
    PetscFunctionBegin;
    PetscCall(MatGetOwnershipRange(matrix, &first, &end));
    pattern->rows = (end - first) / step;
    PetscCall(PetscCalloc1(pattern->rows + 1, &pattern->offsets));
    PetscCall(PetscSegBufferCreate(sizeof(PetscInt), 8 * (size_t)pattern->rows + 8, &indices));
    PetscCall(MatGetRowUpperTriangular(matrix));
    for (PetscInt row = 0; row < pattern->rows; ++row) {
        PetscInt length = 0;
        const PetscInt* columns = NULL;
        PetscInt* kept = NULL;
        PetscCall(MatGetRow(matrix, first + row * step, &length, &columns, NULL));
        PetscCall(PetscSegBufferGetInts(indices, length / step, &kept));
        for (PetscInt k = 0; k < length / step; ++k) kept[k] = step == 1 ? columns[k] : columns[k * step] / step;
        PetscCall(PetscIntSumError(pattern->offsets[row], length / step, &pattern->offsets[row + 1]));
        PetscCall(MatRestoreRow(matrix, first + row * step, &length, &columns, NULL));
    }
    PetscCall(MatRestoreRowUpperTriangular(matrix));
    PetscCall(PetscSegBufferExtractAlloc(indices, &pattern->indices));
    PetscCall(PetscSegBufferDestroy(&indices));
    PetscFunctionReturn(0);
}

/* Gives the old index of each of this rank's new blocks of `step` rows. The options count in those blocks. */
static PetscErrorCode order_blocks(Mat matrix, PetscInt step, const struct semigrid_order_options* options,
                                   PetscInt* count, PetscInt** olds) {
    MPI_Comm comm = PetscObjectComm((PetscObject)matrix);
    struct Pattern pattern;
    PetscInt columns = 0;
    PetscFunctionBegin;
    PetscCall(MatGetSize(matrix, NULL, &columns));
    PetscCall(get_pattern(matrix, step, &pattern));
    *count = pattern.rows;
    PetscCall(PetscMalloc1(pattern.rows, olds));
    const struct semigrid_csr csr = {
        pattern.rows, columns / step, pattern.offsets, pattern.indices, NULL, sizeof(PetscInt), 0};
    const int status = semigrid_order_with(comm, &csr, options, *olds, NULL);
    PetscCall(PetscFree(pattern.offsets));
    PetscCall(PetscFree(pattern.indices));
    if (status != SEMIGRID_OK) PetscCall(PetscFree(*olds));
    PetscCheck(status != SEMIGRID_FAILED, comm, PETSC_ERR_ARG_WRONG, "semigrid: %s", semigrid_last_error());
    PetscCheck(status == SEMIGRID_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "semigrid: %s", semigrid_last_error());
    PetscFunctionReturn(0);
}

PetscErrorCode SemigridGetOrdering(Mat matrix, const struct semigrid_order_options* options, IS* order) {
    struct semigrid_order_options chosen = {0};
    MPI_Comm comm = PetscObjectComm((PetscObject)matrix);
    PetscBool by_blocks = PETSC_FALSE;
    PetscInt own_size = 1;
    PetscInt count = 0;
    PetscInt* olds = NULL;
    int64_t* starts = NULL;
    PetscFunctionBegin;
    if (options != NULL) chosen = *options;
    PetscCall(MatGetBlockSize(matrix, &own_size));
    PetscCall(is_stored_by_blocks(matrix, &by_blocks));
    const int64_t block_size = chosen.block_size != 0 ? chosen.block_size : own_size;
    const PetscInt step = by_blocks && block_size == own_size ? own_size : 1;
    chosen.block_size = block_size / step;
    if (chosen.start_count > 0 && chosen.starts != NULL) {
        PetscCall(PetscMalloc1(chosen.start_count, &starts));
        for (int64_t k = 0; k < chosen.start_count; ++k)
            starts[k] = chosen.starts[k] < 0 ? chosen.starts[k] : chosen.starts[k] / step;
        chosen.starts = starts;
    }
    PetscCall(order_blocks(matrix, step, &chosen, &count, &olds));
    PetscCall(PetscFree(starts));
    if (step > 1) {
        PetscCall(ISCreateBlock(comm, step, count, olds, PETSC_OWN_POINTER, order));
    } else {
        PetscCall(ISCreateGeneral(comm, count, olds, PETSC_OWN_POINTER, order));
        if (block_size == own_size) PetscCall(ISSetBlockSize(*order, own_size));
    }
    PetscCall(ISSetPermutation(*order));
    PetscFunctionReturn(0);
}

/* A factorization of a matrix that is stored by blocks takes an order of the blocks. */
static PetscErrorCode get_ordering(Mat matrix, MatOrderingType type, IS* rows, IS* columns) {
    PetscBool by_blocks = PETSC_FALSE;
    PetscInt block_size = 1;
    PetscInt count = 0;
    PetscInt* olds = NULL;
    struct semigrid_order_options options = {0};
    PetscFunctionBegin;
    (void)type;
    PetscCall(MatGetBlockSize(matrix, &block_size));
    PetscCall(is_stored_by_blocks(matrix, &by_blocks));
    options.block_size = by_blocks ? 1 : block_size;
    PetscCall(order_blocks(matrix, by_blocks ? block_size : 1, &options, &count, &olds));
    PetscCall(ISCreateGeneral(PetscObjectComm((PetscObject)matrix), count, olds, PETSC_OWN_POINTER, rows));
    PetscCall(ISDuplicate(*rows, columns));
    PetscFunctionReturn(0);
}

PetscErrorCode SemigridRegisterOrdering(void) { return MatOrderingRegister("semigrid", get_ordering); }

/* PETSc looks for this name, which it makes from the library's. */
PetscErrorCode PetscDLLibraryRegister_semigrid_petsc(void) { return SemigridRegisterOrdering(); }
