// Everything needed to compose an algorithm. For CombBLAS's own types, add <semigrid/primitives/combblas.hpp>.
#pragma once

#include <semigrid/primitives/build_matrix.hpp>
#include <semigrid/primitives/csr_source.hpp>
#include <semigrid/primitives/graph.hpp>
#include <semigrid/primitives/ind.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/matrix_builder.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>
