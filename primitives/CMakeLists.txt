target_sources(semigrid PRIVATE
  communicator.cpp counters.cpp entry_stream.cpp exchange.cpp graph.cpp grid.cpp indexing.cpp layout.cpp machine.cpp
  field.cpp network.cpp permuted_source.cpp shipment.cpp sorted_entries.cpp
  detail/allocator.cpp detail/combblas_storage.cpp detail/pull_claims.cpp detail/push_claims.cpp
  detail/rounds.cpp)
