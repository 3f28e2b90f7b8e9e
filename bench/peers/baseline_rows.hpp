// The baseline on many ranks: the default ordering, written by hand for rows that stay where the caller has them.
#pragma once

#include <span>
#include <vector>

/// This rank's stretch of the permutation. The pattern is connected and symmetric, with sorted rows and a full
/// diagonal. Each rank of MPI_COMM_WORLD has size / ranks rows, and the last the rest too.
std::vector<int> baseline_order(int size, std::span<const int> offsets, std::span<const int> indices);
