/* usage: petsc_orderings MATRIX.petsc BLOCK_SIZE [PETSc's options]
 * With LINKED, it prints SemigridGetOrdering's order. Otherwise it is a program that knows nothing of semigrid but the
 * name of a MatOrderingType: it solves, and prints that order. */
#include <petscksp.h>
#ifdef LINKED
#include <semigrid/semigrid_petsc.h>
#endif

int main(int argc, char** argv) {
    Mat a = NULL;
    PetscViewer file = NULL;
    IS rows = NULL;
    PetscInt block_size = 0;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, argv[1], FILE_MODE_READ, &file));
    PetscCall(MatCreate(PETSC_COMM_WORLD, &a));
    PetscCall(MatSetFromOptions(a));
    PetscCall(MatSetBlockSize(a, atoi(argv[2])));
    PetscCall(MatLoad(a, file));
#ifdef LINKED
    PetscCall(SemigridGetOrdering(a, NULL, &rows));
#else
    IS columns = NULL;
    KSP ksp = NULL;
    Vec x = NULL;
    Vec b = NULL;
    PetscCall(MatGetOrdering(a, "semigrid", &rows, &columns));
    PetscCall(MatCreateVecs(a, &x, &b));
    PetscCall(VecSet(b, 1));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
    PetscCall(KSPSetOperators(ksp, a, a));
    PetscCall(KSPSetFromOptions(ksp));
    PetscCall(KSPSolve(ksp, b, x));
#endif
    IS all = NULL;
    PetscInt count = 0;
    const PetscInt* olds = NULL;
    PetscCall(ISGetBlockSize(rows, &block_size));
    PetscCall(ISAllGather(rows, &all));
    PetscCall(ISGetSize(all, &count));
    PetscCall(ISGetIndices(all, &olds));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "order in blocks of %d:", (int)block_size));
    for (PetscInt k = 0; k < count; ++k) PetscCall(PetscPrintf(PETSC_COMM_WORLD, " %d", (int)olds[k]));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n"));
    return PetscFinalize();
}
