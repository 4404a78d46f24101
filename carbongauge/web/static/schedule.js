// A new workbook from a schedule of quantities.

import { button, el, findingList, problem, show } from "./parts.js";
import { ask, checkFile, decoded, save, working } from "./requests.js";

const $ = (/** @type {string} */ selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector));

/** What is set under Optional sheets and How to read it. */
export function workbookOptions() {
  const query = new URLSearchParams({ prices: $("#no-prices").checked ? "no" : "yes" });
  for (const box of document.querySelectorAll("#groups :checked")) query.append("with", box.getAttribute("value") ?? "");
  for (const name of $("#quantities").value.split(",")) if (name.trim()) query.append("quantities", name.trim());
  return query;
}

/**
 * @param {File} file
 * @param {{file_bytes: number}} limits
 * @param {(made: import("./in-place.js").Source) => unknown} calculate
 * @param {string[]} chosen The sheets or columns that the user chose when asked, where the file left that open.
 */
export function importSchedule(file, limits, calculate, chosen = []) {
  const outcome = $("#assess .outcome");
  const region = $("#region").value;
  const again = (/** @type {string[]} */ ...more) => importSchedule(file, limits, calculate, [...chosen, ...more]);
  const work = async (/** @type {AbortSignal} */ signal) => {
    await checkFile(file, limits.file_bytes);
    const query = [...workbookOptions(), ["name", file.name], ["region", region], ...chosen.map((each) => ["quantities", each])];
    const { findings, workbook } = await (await ask("schedule", query, { method: "POST", body: file, signal })).json();
    const name = `${file.name.replace(/\.\w+$/, "")} carbon.xlsx`;
    const made = new File([decoded(workbook)], name);
    const actions = el(
      "div.row",
      button("button", "Download the workbook", () => save(made, name)),
      region && button("button.quiet", "Calculate it as it is", () => calculate({ name, file: made })),
    );
    const next = "Download the workbook, check the yellow cells of its Schedule sheet, save it, and drop it here.";
    const heading = el("div.row.spread", el("div", el("h2", `${file.name} is read`), el("p.small", next)), actions);
    show(outcome, el("section.card", heading, !region && askRegion(again), findingList(findings)));
  };
  const refused = (/** @type {import("./requests.js").Refusal} */ { message, choices }) => {
    const offer = (/** @type {string} */ words, names = [words]) => button("button.quiet", words, () => again(...names));
    const card = problem(choices.length ? "Which holds the quantities?" : "The schedule was not read", message);
    if (choices.length) card.append(el("div.row", choices.map((name) => offer(name)), offer("Add them together", choices)));
    show(outcome, card);
  };
  outcome.replaceChildren();
  return working($("#start .status"), "Reading the schedule", work, refused);
}

/**
 * Nothing can be calculated without a region.
 * @param {() => unknown} chosen
 */
function askRegion(chosen) {
  const options = [...$("#region").children].slice(1).map((option) => option.cloneNode(true));
  const list = Object.assign(el("select", new Option("Choose its region", ""), options), { ariaLabel: "Where the job is" });
  const use = () => {
    $("#region").value = list.value;
    chosen();
  };
  return el("div.row.ask-region", "To calculate it now, say where the job is.", list, button("button.quiet", "Use this region", use));
}
