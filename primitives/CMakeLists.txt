target_sources(semigrid PRIVATE
  indexing.cpp shipment.cpp containers/csr_graph.cpp containers/graph.cpp containers/layout.cpp detail/allocator.cpp
  detail/mailboxes.cpp detail/product_limits.cpp detail/relay.cpp model/field.cpp model/network.cpp
  model/network_checks.cpp parallel/communicator.cpp parallel/counters.cpp parallel/exchange.cpp parallel/grid.cpp
  parallel/machine.cpp streams/entry_stream.cpp streams/permuted_source.cpp streams/rounds.cpp
  streams/sorted_entries.cpp streams/transposed_source.cpp
  detail/build/combblas_storage.cpp detail/build/local_rows.cpp detail/build/own_adjacency.cpp
  detail/build/pattern_scan.cpp detail/build/rows_to_blocks.cpp detail/build/whole_graph.cpp
  detail/sort/grid_sortperm.cpp detail/sort/sort_record.cpp
  detail/spmspv/by_rows.cpp detail/spmspv/column_lengths.cpp detail/spmspv/grid_claims.cpp
  detail/spmspv/kernel_choice.cpp detail/spmspv/pull_claims.cpp detail/spmspv/push_claims.cpp
  detail/spmspv/row_batches.cpp)
