target_sources(semigrid_program PRIVATE feed.cpp places.cpp study.cpp)

semigrid_embed(commview page.html page.css main.js
  data.js metrics.js route_sets.js selection.js workspace.js
  colours.js dom.js format.js memo.js pane.js tooltip.js
  bands.js graph.js graph_labels.js graph_picture.js graph_pointer.js graph_view.js lasso.js layout.js
  rank_view.js scale_editor.js
  matrix_axis.js matrix_picture.js matrix_view.js
  causes.js selection_bar.js suggestion_panel.js summary.js)
