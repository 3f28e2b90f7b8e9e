target_sources(semigrid PRIVATE
  betweenness.cpp bfs.cpp components.cpp kcore.cpp pagerank.cpp shortest_paths.cpp triangles.cpp)
