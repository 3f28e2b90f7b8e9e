/* usage: mpirun -np 4 example_petsc_cg [-side N] [-unknowns K] [-f MATRIX.petsc] [-local] [PETSc's options]
 * Solves by conjugate gradients with block Jacobi, before and after RCM: the experiment in Figure 1 of Azad et al.
 * The matrix is a symmetric positive definite one in PETSc's binary format, or a 3D Laplacian in a scattered order,
 * with K unknowns a node. -mat_type chooses aij or baij. */
#include <petscksp.h>
#include <semigrid/semigrid_petsc.h>

enum { most_unknowns = 8 };

/* Point p of the grid is node p * step mod n, so that neighbours lie far apart, as after mesh generation. */
static PetscErrorCode scattered_laplacian(PetscInt side, PetscInt unknowns, Mat a) {
    const int64_t n = (int64_t)side * side * side;
    const int64_t step = (int64_t)(0.618 * (double)n) / side * side + 1; /* shares no factor with n */
    PetscScalar own[most_unknowns * most_unknowns];
    PetscScalar other[most_unknowns * most_unknowns];
    for (PetscInt k = 0; k < unknowns * unknowns; ++k) {
        other[k] = k % (unknowns + 1) == 0 ? -1 : -0.1;
        own[k] = -6 * other[k];
    }
    PetscInt nodes = PETSC_DECIDE;
    PetscInt all = n;
    PetscInt* lengths = NULL;
    PetscInt first = 0;
    PetscInt end = 0;
    PetscCall(PetscSplitOwnership(PETSC_COMM_WORLD, &nodes, &all));
    PetscCall(PetscMalloc1(nodes, &lengths));
    for (PetscInt node = 0; node < nodes; ++node) lengths[node] = PetscMin(7, nodes);
    PetscCall(MatSetSizes(a, nodes * unknowns, nodes * unknowns, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatXAIJSetPreallocation(a, unknowns, lengths, lengths, lengths, lengths));
    PetscCall(PetscFree(lengths));
    PetscCall(MatSetOption(a, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
    PetscCall(MatGetOwnershipRange(a, &first, &end));
    for (int64_t p = 0; p < n; ++p) {
        const PetscInt node = p * step % n;
        if (node * unknowns < first || node * unknowns >= end) continue;
        PetscCall(MatSetValuesBlocked(a, 1, &node, 1, &node, own, INSERT_VALUES));
        for (int64_t stride = 1; stride < n; stride *= side) {
            for (int way = -1; way <= 1; way += 2) {
                const int64_t along = p / stride % side + way;
                const PetscInt next = (p + way * stride) * step % n;
                if (along >= 0 && along < side)
                    PetscCall(MatSetValuesBlocked(a, 1, &node, 1, &next, other, INSERT_VALUES));
            }
        }
    }
    PetscCall(MatAssemblyBegin(a, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(a, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode solve(Mat a, Vec b, Vec x, PetscInt* iterations) {
    KSP ksp = NULL;
    PC pc = NULL;
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
    PetscCall(KSPSetOperators(ksp, a, a));
    PetscCall(KSPSetType(ksp, KSPCG));
    PetscCall(KSPSetNormType(ksp, KSP_NORM_UNPRECONDITIONED));
    PetscCall(KSPSetTolerances(ksp, 1e-8, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCSetType(pc, PCBJACOBI));
    PetscCall(KSPSetFromOptions(ksp));
    PetscCall(KSPSolve(ksp, b, x));
    PetscCall(KSPGetIterationNumber(ksp, iterations));
    return KSPDestroy(&ksp);
}

/* Solves A(p, p) y = b(p), and gives x with x(p) = y. */
static PetscErrorCode solve_in_order(Mat a, Vec b, Vec x, IS order, PetscInt* iterations) {
    Mat ordered = NULL;
    Vec ordered_b = NULL;
    Vec ordered_x = NULL;
    VecScatter scatter = NULL;
    PetscCall(MatCreateSubMatrix(a, order, order, MAT_INITIAL_MATRIX, &ordered));
    PetscCall(MatCreateVecs(ordered, &ordered_x, &ordered_b));
    PetscCall(VecScatterCreate(b, order, ordered_b, NULL, &scatter));
    PetscCall(VecScatterBegin(scatter, b, ordered_b, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterEnd(scatter, b, ordered_b, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(solve(ordered, ordered_b, ordered_x, iterations));
    PetscCall(VecScatterBegin(scatter, ordered_x, x, INSERT_VALUES, SCATTER_REVERSE));
    PetscCall(VecScatterEnd(scatter, ordered_x, x, INSERT_VALUES, SCATTER_REVERSE));
    PetscCall(VecScatterDestroy(&scatter));
    PetscCall(VecDestroy(&ordered_x));
    PetscCall(VecDestroy(&ordered_b));
    return MatDestroy(&ordered);
}

static PetscErrorCode make_matrix(Mat* a) {
    PetscInt side = 100;
    PetscInt unknowns = 1;
    char path[PETSC_MAX_PATH_LEN] = "";
    PetscViewer file = NULL;
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-side", &side, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-unknowns", &unknowns, NULL));
    PetscCall(PetscOptionsGetString(NULL, NULL, "-f", path, sizeof path, NULL));
    PetscCheck(side >= 2 && side <= 600 && unknowns >= 1 && unknowns <= most_unknowns, PETSC_COMM_WORLD,
               PETSC_ERR_ARG_OUTOFRANGE, "-side must be from 2 to 600, and -unknowns from 1 to 8");
    PetscCall(MatCreate(PETSC_COMM_WORLD, a));
    PetscCall(MatSetFromOptions(*a));
    if (path[0] == '\0') return scattered_laplacian(side, unknowns, *a);
    PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, path, FILE_MODE_READ, &file));
    PetscCall(MatLoad(*a, file));
    return PetscViewerDestroy(&file);
}

int main(int argc, char** argv) {
    Mat a = NULL;
    Vec b = NULL;
    Vec x = NULL;
    Vec again = NULL;
    IS order = NULL;
    PetscInt iterations = 0;
    PetscBool local = PETSC_FALSE;
    PetscReal norm = 0;
    PetscReal difference = 0;
    PETSC_MPI_THREAD_REQUIRED = MPI_THREAD_FUNNELED;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscOptionsGetBool(NULL, NULL, "-local", &local, NULL));
    PetscCall(make_matrix(&a));
    PetscCall(MatCreateVecs(a, &x, &b));
    PetscCall(VecDuplicate(x, &again));
    PetscCall(VecSetRandom(b, NULL));

    double start = MPI_Wtime();
    PetscCall(solve(a, b, x, &iterations));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "as given: %d iterations, %.3f s\n", (int)iterations, MPI_Wtime() - start));

    start = MPI_Wtime();
    const struct semigrid_order_options options = {.local = local};
    PetscCall(SemigridGetOrdering(a, &options, &order));
    const double ordering = MPI_Wtime() - start;
    PetscCall(solve_in_order(a, b, again, order, &iterations));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "ordered: %d iterations, %.3f s, of which the ordering took %.3f s\n",
                          (int)iterations, MPI_Wtime() - start, ordering));

    PetscCall(VecNorm(x, NORM_2, &norm));
    PetscCall(VecAXPY(again, -1, x));
    PetscCall(VecNorm(again, NORM_2, &difference));
    PetscCall(
        PetscPrintf(PETSC_COMM_WORLD, "the solutions differ by %.1e of their norm\n", (double)(difference / norm)));
    PetscCheck(difference <= 1e-4 * norm, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "the two solutions are not the same");
    PetscCall(ISDestroy(&order));
    PetscCall(VecDestroy(&again));
    PetscCall(VecDestroy(&x));
    PetscCall(VecDestroy(&b));
    PetscCall(MatDestroy(&a));
    return PetscFinalize();
}
