/* Orderings of PETSc's matrices. Link semigrid::petsc. */
#ifndef SEMIGRID_PETSC_H
#define SEMIGRID_PETSC_H

#include <petscmat.h>
#include <semigrid/semigrid.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming): these follow PETSc's names */

/* Orders an assembled, square matrix that has MatGetRow, such as AIJ, BAIJ or SBAIJ, sequential or parallel. `order`
 * gets the old index of each of this rank's new rows, for MatCreateSubMatrix and VecGetSubVector. `options` may be
 * NULL. Unless they give a block size, it is the matrix's, and `order` has it too. Collective. */
PetscErrorCode SemigridGetOrdering(Mat matrix, const struct semigrid_order_options* options, IS* order);

/* Makes "semigrid" a MatOrderingType. Loading the library with -dll_append does the same. */
PetscErrorCode SemigridRegisterOrdering(void);

/* NOLINTEND(readability-identifier-naming) */

#ifdef __cplusplus
}
#endif
#endif
