target_sources(semigrid_program PRIVATE server/feed.cpp server/places.cpp server/shown_pairs.cpp server/study.cpp)

semigrid_embed(commview page.html page.css main.js
  model/colours.js model/data.js model/format.js model/memo.js model/metrics.js model/route_sets.js
  model/selection.js model/workspace.js
  common/dom.js common/pane.js common/tooltip.js
  causes/causes.js causes/subject.js
  graph/bands.js graph/graph.js graph/graph_labels.js graph/graph_picture.js graph/graph_pointer.js
  graph/graph_view.js graph/lasso.js graph/layout.js
  header/notes.js header/selection_bar.js header/summary.js
  matrix/matrix_axis.js matrix/matrix_picture.js matrix/matrix_view.js
  ranking/rank_view.js ranking/scale_editor.js
  suggestions/suggestion_panel.js)
