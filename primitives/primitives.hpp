// Everything needed to compose an algorithm. For CombBLAS's own types, add <semigrid/primitives/combblas.hpp>.
#pragma once

#include <semigrid/primitives/containers/build_matrix.hpp>
#include <semigrid/primitives/containers/csr_graph.hpp>
#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/ind.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/streams/csr_source.hpp>
