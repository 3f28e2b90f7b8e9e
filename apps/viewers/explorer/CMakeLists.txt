# The matrix explorer.
target_sources(semigrid_program PRIVATE
  server/encoding.cpp server/explored_matrix.cpp server/explorer.cpp server/requests.cpp server/standalone.cpp)
semigrid_embed(explorer FILES page.html style.css main.js dom.js text.js
  model/bins.js model/cut.js model/decode.js model/entry_source.js model/explorer.js model/inks.js
  model/layer_source.js model/layout.js model/parse.js model/picture.js model/scale.js model/served_source.js
  model/view.js model/words.js
  controls/actions.js controls/address.js controls/controls.js controls/fields.js controls/saving.js
  figure/figure.js figure/legend.js figure/marks.js figure/pens.js figure/png.js figure/save.js figure/sheet.js
  overview/overview.js
  stage/pointer.js stage/stage.js stage/tooltip.js)
