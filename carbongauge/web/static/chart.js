// Emissions by activity, as bars split by scope.

import { UNIT, el, tonnes } from "./parts.js";

export const SCOPES = { scope1: "Scope 1", scope2: "Scope 2", scope3: "Scope 3" };
const KEYS = Object.keys(SCOPES);
const MOST_BARS = 7;

const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);
const added = (name, rows) => ({ name, ...Object.fromEntries([...KEYS, "total"].map((key) => [key, sum(rows, key)])) });
const reach = (row, side) => KEYS.reduce((total, key) => total + side(row[key], 0), 0);

/** The largest first, and the smallest gathered into one. */
function byActivity(lines) {
  const rows = [...new Set(lines.map((line) => line.activity))]
    .map((name) => added(name, lines.filter((line) => line.activity === name)))
    .filter((row) => KEYS.some((key) => row[key]))
    .sort((a, b) => Math.abs(b.total) - Math.abs(a.total));
  const rest = rows.length > MOST_BARS ? rows.splice(MOST_BARS - 1) : [];
  return rest.length ? [...rows, added(`${rest.length} others`, rest)] : rows;
}

/** Removals and credits run to the left of zero. */
function bar(row, low, high, total) {
  const ends = { left: 0, right: 0 };
  const pieces = KEYS.filter((key) => row[key]).map((key) => {
    const start = row[key] < 0 ? (ends.left += row[key]) : (ends.right += row[key]) - row[key];
    const piece = el(`span.${key}`);
    piece.title = `${SCOPES[key]}: ${tonnes(row[key], total)} ${UNIT}`;
    piece.style.left = `${(100 * (start - low)) / (high - low)}%`;
    piece.style.width = `${(100 * Math.abs(row[key])) / (high - low)}%`;
    return piece;
  });
  const words = pieces.map((piece) => piece.title).join(", ");
  return Object.assign(el("div.bar", pieces), { role: "img", ariaLabel: words });
}

export function activityChart(lines, total) {
  const rows = byActivity(lines);
  if (!rows.length) return el("p", "Nothing is counted yet. Enter quantities in the yellow cells.");
  const low = Math.min(...rows.map((row) => reach(row, Math.min)));
  const high = Math.max(...rows.map((row) => reach(row, Math.max)));
  const cells = (row) => [el("span", row.name), bar(row, low, high, total), el("span", tonnes(row.total, total))];
  const legend = el("p.row.legend.small", KEYS.map((key) => el("span", el(`i.${key}`), SCOPES[key])));
  return el("div", el("div.chart", rows.flatMap(cells)), legend);
}
