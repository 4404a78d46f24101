// The first tab: one workbook and its results.

import { SCOPES, activityChart } from "./chart.js";
import { againButton, readAsItIs, saveBack, staleLine } from "./in-place.js";
import { lifeCard } from "./life.js";
import {
  UNIT, button, counted, el, figures, findingCounts, findingList, label, number, problem, show, tonnes,
} from "./parts.js";
import { Refusal, ask, decoded, save, saveResponse, working } from "./requests.js";
import { importSchedule } from "./schedule.js";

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
    const response = await ask("calculate", { name: file.name }, { method: "POST", body: file, signal });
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
  const { totals, uncertainty, project } = result;
  const figure = (value) => tonnes(value, totals.total);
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
  const headlines = [
    [`Total, ${UNIT}`, figure(totals.total)],
    [`Range, ${UNIT}`, `${figure(uncertainty.low)} to ${figure(uncertainty.high)}`],
    result.schedule?.lines.length > 0 && scheduleFigure(result.schedule),
    result.intensity.per_lane_km && [`Per lane-km, ${UNIT}`, tonnes(result.intensity.per_lane_km)],
    [`Upfront (A1 to A5), ${UNIT}`, figure(result.upfront.total)],
  ];
  const stages = Object.entries(result.stages).filter(([, scopes]) => Object.values(scopes).some(Boolean));
  const options = Object.entries(result.options).map(([option, tally]) => [option, tally.totals]);
  const beside = [
    ["Left out by the checklist or the choice of stages", result.excluded],
    ["Records to date", result.beside.to_date && project.stage !== "As built" && result.to_date],
    ["Road use (module B8)", result.modules.B8],
    ["Beyond the life cycle (module D)", result.modules.D],
  ].filter(([, scopes]) => scopes?.total);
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
    figures(headlines.filter(Boolean)),
    el(
      "div.pair",
      scopeTable("By stage", stages.map(([stage, scopes]) => [label(stage), scopes]), figure, totals),
      el("div", el("h3", `By activity, ${UNIT}`), activityChart(result.lines, totals.total)),
      options.length > 1 && scopeTable("By design option", options, figure),
      beside.length > 0 && scopeTable("Not in the total", beside, figure),
    ),
    el("p.small", `${result.boundary}. The range adds up each line's band for its data quality.`),
  );
}

function scheduleFigure({ lines, shares }) {
  const percent = shares.open.of_value * 100;
  const value = percent > 0 && el("div.small", `${percent < 1 ? "Under 1" : number(percent)}% of the value`);
  return ["Schedule lines left open", [`${number(shares.open.lines)} of ${number(lines.length)}`, value]];
}

/** `rows` are [name, scopes] pairs. */
function scopeTable(title, rows, figure, totals) {
  const columns = { ...SCOPES, total: "Total" };
  const heading = (words, scope) => Object.assign(el("th", words), { scope });
  const row = (kind, name, scopes) =>
    el(kind, heading(name, "row"), Object.keys(columns).map((key) => el("td", figure(scopes[key]))));
  const table = el(
    "table",
    el("thead", el("tr", [UNIT, ...Object.values(columns)].map((words) => heading(words, "col")))),
    el("tbody", rows.map((pair) => row("tr", ...pair)), totals && row("tr.total", "Total", totals)),
  );
  return el("div", el("h3", title), el("div.scrolls", Object.assign(table, { ariaLabel: title })));
}

function findingsCard(findings) {
  const heading = el("h2", "Findings ", el("span.small", findingCounts(findings)));
  return el("section.card", heading, findings.length > 0 && findingList(findings));
}
