// The only place that includes CombBLAS. It takes seconds to compile, so most headers declare its classes instead.
#pragma once

#include <mpi.h>

#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wstringop-overflow"  // g++ 12 sees a negative length where there can be none
#endif
#include <CombBLAS/CombBLAS.h>
#pragma GCC diagnostic pop

// It leaves behind function-like macros with the names of our types.
#undef Error
#undef Max
#undef Min
