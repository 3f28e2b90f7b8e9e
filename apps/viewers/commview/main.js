// The communication views, after Fujiwara et al.: a node-link view, a ranking and a matrix that share one selection.
import { Causes } from "commview/causes/causes.js";
import { byId } from "commview/common/dom.js";
import { GraphView } from "commview/graph/graph_view.js";
import { makeNotes } from "commview/header/notes.js";
import { makeSelectionBar } from "commview/header/selection_bar.js";
import { makeSummary } from "commview/header/summary.js";
import { MatrixView } from "commview/matrix/matrix_view.js";
import { Run } from "commview/model/data.js";
import { Workspace } from "commview/model/workspace.js";
import { RankView } from "commview/ranking/rank_view.js";
import { SuggestionPanel } from "commview/suggestions/suggestion_panel.js";
import { pageData } from "shared/bridge.js";

export const workspace = new Workspace(await Promise.all(pageData().runs.map(Run.from)));

document.querySelector("main")?.classList.toggle("compared", workspace.runs.length > 1);
byId("show-help").onclick = () => /** @type {HTMLDialogElement} */ (byId("help")).showModal();
makeSummary(workspace);
makeNotes(workspace);
makeSelectionBar(workspace);

export const causes = new Causes(workspace);
export const suggestionPanel = new SuggestionPanel(workspace);
export const rankView = new RankView(workspace);
export const matrixView = new MatrixView(workspace);
export const graphView = new GraphView(workspace);
workspace.changed();
