// A project's life: the workbook for its next stage.

import { button, el, findingList } from "./parts.js";
import { ask, decoded, save, working } from "./requests.js";

/**
 * @param {{base_case: object | null, workbook: string}} result
 * @param {string} name
 */
export function lifeCard({ base_case: base, workbook }, name) {
  const status = Object.assign(el("div.status"), { role: "status" });
  const left = el("div");
  const start = (/** @type {string} */ kept) => async (/** @type {AbortSignal} */ signal) => {
    const response = await ask("next-stage", { name, base: kept }, { method: "POST", body: decoded(workbook), signal });
    const next = await response.json();
    save(decoded(next.workbook), name.replace(/( - next stage)?\.\w+$/, " - next stage.xlsx"));
    left.replaceChildren(...(next.findings.length ? [el("h3", `To look at in ${name}`), findingList(next.findings)] : []));
  };
  const offer = (/** @type {string} */ words, /** @type {string} */ kept) =>
    button("button.quiet", words, () => working(status, "Writing the workbook", start(kept)));
  return el(
    "section.card",
    el("h2", "The next stage"),
    el("p.small", "For the project's next assessment, get a new workbook with these entries and a base case to beat."),
    el(
      "div.row",
      base && offer("Start the next stage, keeping its base case", "keep"),
      offer("Start the next stage, with this as base case", "this"),
    ),
    status,
    left,
  );
}
