// The only place that includes CombBLAS. It takes seconds to compile, so most headers declare its classes instead.
#pragma once

#include <mpi.h>

#include <CombBLAS/CombBLAS.h>

// It leaves behind function-like macros with the names of our types.
#undef Error
#undef Max
#undef Min
