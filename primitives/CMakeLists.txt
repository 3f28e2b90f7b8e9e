target_sources(semigrid PRIVATE
  indexing.cpp permuted_source.cpp repeated_entries.cpp rounds.cpp shipment.cpp shipping_rule.cpp sorted_entries.cpp
  sweep.cpp
  containers/csr_graph.cpp containers/graph.cpp containers/layout.cpp containers/node_graph.cpp
  detail/construct/by_columns.cpp detail/construct/local_rows.cpp detail/shipping/own_adjacency.cpp
  detail/construct/pattern_scan.cpp detail/construct/rows_to_blocks.cpp
  detail/memory/allocator.cpp
  detail/messages/mailboxes.cpp detail/messages/relay.cpp
  detail/shipping/grid_costs.cpp detail/shipping/whole_graph.cpp
  detail/sort/ascending_keys.cpp detail/sort/grid_sortperm.cpp detail/sort/sort_record.cpp
  detail/spgemm/panels.cpp detail/spgemm/product_limits.cpp detail/spgemm/sort_rows.cpp
  detail/spmspv/by_rows.cpp detail/spmspv/grid_claims.cpp detail/spmspv/kernel_choice.cpp detail/spmspv/pull_claims.cpp
  detail/spmspv/halo_claims.cpp detail/spmspv/push_claims.cpp detail/spmspv/row_batches.cpp
  detail/storage/column_lengths.cpp detail/storage/combblas_view.cpp detail/storage/halo.cpp
  model/field/field.cpp
  model/network/checks.cpp model/network/network.cpp
  parallel/combblas_grid.cpp parallel/communicator.cpp parallel/counters.cpp parallel/exchange.cpp
  parallel/grid.cpp parallel/machine.cpp parallel/measurement.cpp
  streams/entry_stream.cpp streams/transposed_source.cpp streams/watched_source.cpp)
