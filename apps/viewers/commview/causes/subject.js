// Whose bytes "Who sends it" lists, and how it says so.
import { count, percent } from "commview/model/format.js";
import { memo } from "commview/model/memo.js";
import { both, countOf, flagsOf, routesOver } from "commview/model/route_sets.js";

/** @typedef {import("commview/model/data.js").Run} Run */
/** @typedef {import("commview/model/data.js").Version} Version */

const mostNamedLinks = 3;

/**
 * The routes over some links, and the share of those links' load that they make. The rest is in left-out pairs.
 * @param {Run} run
 * @param {Version} version The run's present one.
 * @param {number[]} links
 */
function trafficOver(run, version, links) {
  const flagged = flagsOf(run.machine.links, links);
  let explained = 0;
  for (let route = 0; run.isCut && route < run.routes; route++) {
    for (const link of version.linksOf(route)) explained += flagged[link] * run.bytes[route];
  }
  const load = d3.sum(links, (link) => version.loads[link]);
  return { mask: routesOver(run, flagged), share: run.isCut && load > 0 ? explained / load : 1 };
}

export class Subject {
  #trafficOver = memo(trafficOver);
  #listed = memo(both);

  /** @param {import("commview/model/selection.js").SelectedRoutes} routes */
  constructor(routes) {
    this.routes = routes;
  }

  /** Null if the selection was not made by links. */
  get #overLinks() {
    const { run, links } = this.routes;
    return links.length > 0 ? this.#trafficOver(run, run.version, links) : null;
  }

  /** The listed routes; null is all. After Apply, a link has other routes than those that were picked by it. */
  get mask() {
    const { routes } = this;
    const over = this.#overLinks;
    if (!over) return routes.selected;
    return this.#listed(over.mask, routes.current().pick?.predatesApply ? routes.shown : routes.selected);
  }

  get caption() {
    const [{ run, links }, mask, over] = [this.routes, this.mask, this.#overLinks];
    if (!mask) return run.isCut ? "The page's pairs between nodes" : "All traffic between nodes";
    if (!over) return "The selected routes";
    const names = links.slice(0, mostNamedLinks).map((link) => run.machine.nameOfLink(link));
    const more = links.length > names.length ? ` and ${count(links.length - names.length)} more links` : "";
    const whose = countOf(mask) < countOf(over.mask) ? "The selected routes" : "Traffic";
    const rest = over.share < 1 ? `. The page has the pairs of only ${percent(100 * over.share)}% of that load` : "";
    return `${whose} over ${names.join(", ")}${more}${rest}`;
  }
}
