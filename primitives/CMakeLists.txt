target_sources(semigrid PRIVATE
  parallel/communicator.cpp parallel/counters.cpp streams/entry_stream.cpp parallel/exchange.cpp containers/graph.cpp parallel/grid.cpp indexing.cpp containers/layout.cpp parallel/machine.cpp
  model/field.cpp model/network.cpp model/network_checks.cpp streams/permuted_source.cpp shipment.cpp streams/sorted_entries.cpp
  detail/allocator.cpp detail/build/combblas_storage.cpp detail/spmspv/pull_claims.cpp detail/spmspv/push_claims.cpp
  detail/mailboxes.cpp detail/relay.cpp detail/build/whole_graph.cpp detail/sort/grid_sortperm.cpp detail/sort/sort_record.cpp
  detail/spmspv/column_lengths.cpp detail/spmspv/grid_claims.cpp streams/rounds.cpp)
