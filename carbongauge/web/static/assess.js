// The first tab: one workbook and its results.

import { againButton, readAsItIs, saveBack, staleLine } from "./in-place.js";
import { lifeCard } from "./life.js";
import { button, counted, el, findingCounts, findingList, problem, show } from "./parts.js";
import { Refusal, ask, decoded, save, saveResponse, working } from "./requests.js";
import { importSchedule } from "./schedule.js";
import { resultTables } from "./tables.js";

const outcome = document.querySelector("#assess .outcome");

/** `found` is a promise of [{name, file, handle}]. */
export function assess(found, limits) {
  outcome.replaceChildren();
  let again, asSchedule;
  const work = async (signal) => {
    const files = await found;
    if (files.length !== 1) throw new Refusal("Drop one workbook here. For several, use the tab Audit workbooks.");
    again = againButton(files[0], (source) => assess([source], limits));
    signal.onabort = () => outcome.replaceChildren(el("div.row", again));
    const source = await readAsItIs(files[0], limits.file_bytes);
    const { file } = source;
    const read = () => importSchedule(file, limits, (made) => assess([made], limits));
    asSchedule = button("button", "Read it as a schedule of quantities", read);
    const response = await ask("calculate", { name: file.name, screen: "yes" }, { method: "POST", body: file, signal });
    const result = await response.json();
    signal.onabort = null;
    const workbook = decoded(result.workbook);
    const stale = staleLine(files[0], [file, workbook], () => again.click());
    const cards = [resultCard(result, workbook, source, again), findingsCard(result.findings), lifeCard(result, file.name)];
    show(outcome, stale, ...cards);
  };
  const failed = (refusal) => refused(refusal, again, asSchedule);
  return working(document.querySelector("#calculate .status"), "Calculating", work, failed);
}

function refused({ message, findings }, again, asSchedule) {
  const errors = findings.filter((finding) => finding.level === "error").length;
  const advice = "Nothing was calculated. Correct the workbook in Excel, save it and press Calculate again.";
  if (errors) show(outcome, problem(`The inputs have ${counted(errors, "error")}`, advice, findings));
  else show(outcome, problem("Nothing was calculated", message));
  if (again) outcome.querySelector("p").after(el("div.row", !errors && asSchedule, again));
}

function resultCard(result, workbook, source, again) {
  const { name } = source.file;
  const { project } = result;
  const status = Object.assign(el("div.status"), { role: "status" });
  const report = async (signal) =>
    saveResponse(await ask("report", { name }, { method: "POST", body: workbook, signal }));
  const about = [
    name,
    project.stage,
    project.region,
    counted(project.assessment_period, "year"),
    `factor set ${result.factor_set}`,
    result.selected_option && `option ${result.selected_option}`,
  ];
  return el(
    "section.card",
    el(
      "div.row.spread",
      el("div", el("h2", project.name || name), el("p.small", about.filter(Boolean).join(" · "))),
      el(
        "div.row",
        again,
        button("button", "Download workbook with results", () => save(workbook, name)),
        button("button.quiet", "Download Word report", () => working(status, "Writing the report", report)),
      ),
    ),
    saveBack(source, workbook),
    status,
    result.lines.length === 0 && el("p", "Nothing is counted yet. Enter quantities in the yellow cells."),
    resultTables(result.screen),
    result.base_case?.comparable === false && el("p.problem", "The comparison with the base case may mislead: see the findings."),
    el("p.small", `${result.boundary}. The range adds up each line's band for its data quality.`),
  );
}

function findingsCard(findings) {
  const heading = el("h2", "Findings ", el("span.small", findingCounts(findings)));
  return el("section.card", heading, findings.length > 0 && findingList(findings));
}
