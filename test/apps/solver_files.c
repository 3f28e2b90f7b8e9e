/* solver_files IN OUT: PETSc loads the matrix IN, and writes it as OUT.petsc with a vector after it, and as
 * OUT.dense. hypre then writes it as the set OUT.ij. */
#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <petscmat.h>

static PetscErrorCode view(Mat a, Vec b, const char* stem, const char* extension) {
    char name[4096];
    PetscViewer out;
    snprintf(name, sizeof name, "%s.%s", stem, extension);
    PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, name, FILE_MODE_WRITE, &out));
    if (b == NULL) PetscCall(PetscViewerPushFormat(out, PETSC_VIEWER_NATIVE));
    PetscCall(MatView(a, out));
    if (b != NULL) PetscCall(VecView(b, out));
    return PetscViewerDestroy(&out);
}

static PetscErrorCode print_with_hypre(Mat a, const char* stem) {
    char name[4096];
    PetscInt first, end, first_column, end_column;
    HYPRE_IJMatrix ij;
    PetscCall(MatGetOwnershipRange(a, &first, &end));
    PetscCall(MatGetOwnershipRangeColumn(a, &first_column, &end_column));
    HYPRE_Init();
    HYPRE_IJMatrixCreate(PETSC_COMM_WORLD, first, end - 1, first_column, end_column - 1, &ij);
    HYPRE_IJMatrixSetObjectType(ij, HYPRE_PARCSR);
    HYPRE_IJMatrixInitialize(ij);
    for (PetscInt row = first; row < end; ++row) {
        PetscInt count;
        const PetscInt* columns;
        const PetscScalar* values;
        PetscCall(MatGetRow(a, row, &count, &columns, &values));
        if (count > 0) HYPRE_IJMatrixSetValues(ij, 1, &count, &row, columns, values);
        PetscCall(MatRestoreRow(a, row, &count, &columns, &values));
    }
    HYPRE_IJMatrixAssemble(ij);
    snprintf(name, sizeof name, "%s.ij", stem);
    return HYPRE_IJMatrixPrint(ij, name);
}

int main(int argc, char** argv) {
    Mat a, dense;
    Vec b;
    PetscViewer in;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, argv[1], FILE_MODE_READ, &in));
    PetscCall(MatCreate(PETSC_COMM_WORLD, &a));
    PetscCall(MatLoad(a, in));
    PetscCall(MatCreateVecs(a, NULL, &b));
    PetscCall(MatConvert(a, MATDENSE, MAT_INITIAL_MATRIX, &dense));
    PetscCall(view(a, b, argv[2], "petsc"));
    PetscCall(view(dense, NULL, argv[2], "dense"));
    PetscCall(print_with_hypre(a, argv[2]));
    return PetscFinalize();
}
