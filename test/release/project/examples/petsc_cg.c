/* usage: mpirun -np 4 example_petsc_cg [-side N | -f MATRIX.petsc] [PETSc options]
 * Solves by conjugate gradients with block Jacobi, before and after RCM: the experiment in Figure 1 of Azad et al.
 * The matrix is a symmetric positive definite one in PETSc's binary format, or a 3D Laplacian in a scattered order. */
#include <petscksp.h>
#include <semigrid/semigrid.h>

/* Point p of the grid is row p * step mod n, so that neighbours lie far apart, as after mesh generation. */
static PetscErrorCode scattered_laplacian(PetscInt side, Mat* a) {
    const int64_t n = (int64_t)side * side * side;
    const int64_t step = (int64_t)(0.618 * (double)n) / side * side + 1; /* shares no factor with n */
    PetscInt first = 0;
    PetscInt end = 0;
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 7, NULL, 7, NULL, a));
    PetscCall(MatGetOwnershipRange(*a, &first, &end));
    for (int64_t p = 0; p < n; ++p) {
        const PetscInt row = p * step % n;
        if (row < first || row >= end) continue;
        PetscCall(MatSetValue(*a, row, row, 6, INSERT_VALUES));
        for (int64_t stride = 1; stride < n; stride *= side) {
            if (p / stride % side > 0) PetscCall(MatSetValue(*a, row, (p - stride) * step % n, -1, INSERT_VALUES));
            if (p / stride % side < side - 1)
                PetscCall(MatSetValue(*a, row, (p + stride) * step % n, -1, INSERT_VALUES));
        }
    }
    PetscCall(MatAssemblyBegin(*a, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*a, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode reorder(Mat a, Mat* ordered) {
    Mat local = NULL;
    PetscInt rows = 0;
    PetscInt columns = 0;
    const PetscInt* offsets = NULL;
    const PetscInt* indices = NULL;
    PetscInt* permutation = NULL;
    PetscBool done = PETSC_FALSE;
    PetscCall(MatGetSize(a, NULL, &columns));
    PetscCall(MatAIJGetLocalMat(a, &local));
    PetscCall(MatGetRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &rows, &offsets, &indices, &done));
    PetscCall(PetscMalloc1(rows, &permutation));

    const struct semigrid_csr csr = {rows, columns, offsets, indices, NULL, sizeof(PetscInt), 0};
    struct semigrid_figures figures;
    const double start = MPI_Wtime();
    if (semigrid_order(PETSC_COMM_WORLD, &csr, SEMIGRID_RCM, permutation, &figures) != SEMIGRID_OK)
        SETERRABORT(PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s", semigrid_last_error());
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "ordering: bandwidth %lld -> %lld in %.3f s\n",
                          (long long)figures.bandwidth_before, (long long)figures.bandwidth_after,
                          MPI_Wtime() - start));

    IS order = NULL;
    PetscCall(ISCreateGeneral(PETSC_COMM_WORLD, rows, permutation, PETSC_OWN_POINTER, &order));
    PetscCall(MatCreateSubMatrix(a, order, order, MAT_INITIAL_MATRIX, ordered));
    PetscCall(MatRestoreRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &rows, &offsets, &indices, &done));
    PetscCall(MatDestroy(&local));
    return ISDestroy(&order);
}

/* The right-hand side is all ones, and so the same in any order. */
static PetscErrorCode solve(Mat a, const char* name) {
    Vec x = NULL;
    Vec b = NULL;
    KSP ksp = NULL;
    PC pc = NULL;
    PetscInt iterations = 0;
    PetscReal norm = 0;
    PetscCall(MatCreateVecs(a, &x, &b));
    PetscCall(VecSet(b, 1));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
    PetscCall(KSPSetOperators(ksp, a, a));
    PetscCall(KSPSetType(ksp, KSPCG));
    PetscCall(KSPSetNormType(ksp, KSP_NORM_UNPRECONDITIONED));
    PetscCall(KSPSetTolerances(ksp, 1e-8, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCSetType(pc, PCBJACOBI));
    PetscCall(KSPSetFromOptions(ksp));
    const double start = MPI_Wtime();
    PetscCall(KSPSolve(ksp, b, x));
    const double seconds = MPI_Wtime() - start;
    PetscCall(KSPGetIterationNumber(ksp, &iterations));
    PetscCall(VecNorm(x, NORM_2, &norm));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s: %d iterations in %.3f s, |x| = %.6e\n", name, (int)iterations, seconds,
                          (double)norm));
    PetscCall(VecDestroy(&x));
    PetscCall(VecDestroy(&b));
    return KSPDestroy(&ksp);
}

int main(int argc, char** argv) {
    Mat a = NULL;
    Mat ordered = NULL;
    PetscInt side = 100;
    char path[PETSC_MAX_PATH_LEN] = "";
    PETSC_MPI_THREAD_REQUIRED = MPI_THREAD_FUNNELED;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-side", &side, NULL));
    PetscCall(PetscOptionsGetString(NULL, NULL, "-f", path, sizeof path, NULL));
    PetscCheck(side >= 2 && side <= 1000, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-side must be from 2 to 1000");
    if (path[0] != '\0') {
        PetscViewer file = NULL;
        PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, path, FILE_MODE_READ, &file));
        PetscCall(MatCreate(PETSC_COMM_WORLD, &a));
        PetscCall(MatLoad(a, file));
        PetscCall(PetscViewerDestroy(&file));
    } else {
        PetscCall(scattered_laplacian(side, &a));
    }
    PetscCall(solve(a, "before"));
    PetscCall(reorder(a, &ordered));
    PetscCall(solve(ordered, "after"));
    PetscCall(MatDestroy(&a));
    PetscCall(MatDestroy(&ordered));
    return PetscFinalize();
}
