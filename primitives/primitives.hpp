// Everything needed to compose an algorithm. For CombBLAS's own types, add <semigrid/primitives/combblas.hpp>.
#pragma once

#include <semigrid/primitives/containers/build_matrix.hpp>
#include <semigrid/primitives/containers/csr_graph.hpp>
#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/containers/matrix_source.hpp>
#include <semigrid/primitives/containers/node_graph.hpp>
#include <semigrid/primitives/diagonal.hpp>
#include <semigrid/primitives/elementwise.hpp>
#include <semigrid/primitives/ind.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/matrix_algebra.hpp>
#include <semigrid/primitives/parallel/measurement.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/reduce_by_key.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/select_greatest.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/streams/csr_source.hpp>
#include <semigrid/primitives/sweep.hpp>
#include <semigrid/primitives/transform.hpp>
#include <semigrid/primitives/transpose.hpp>
