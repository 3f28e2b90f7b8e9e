# The matrix explorer.
target_sources(semigrid_program PRIVATE encoding.cpp explored_matrix.cpp explorer.cpp requests.cpp standalone.cpp)
semigrid_embed(explorer FILES page.html style.css
  actions.js address.js bins.js controls.js cut.js decode.js dom.js entry_source.js explorer.js fields.js figure.js
  layer_source.js layout.js legend.js main.js marks.js overview.js pens.js picture.js pointer.js save.js
  scale.js served_source.js stage.js tooltip.js view.js words.js)
