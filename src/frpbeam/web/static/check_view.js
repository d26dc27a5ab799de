// The code check: utilisation bars that open onto their steps, the diagrams, and the results by support and span.

import { DASHED, FILLED, MAIN, drawChart } from "./charts.js";
import { byId, element, significant } from "./dom.js";
import { describe, newestOnly, post } from "./requests.js";

const FULL_BAR = 1.25;
const SHAPE_COLOURS = { "long-term": MAIN, live: "#2458c5" };
const opened = new Set();
const askSpans = newestOnly();

export function showCheck({ result, units, headline, requirements, rows, peaks, shapes, reactions, spans, notes }, beam) {
  Object.assign(byId("headline"), { textContent: headline, className: result.passed ? "pass" : "fail" });
  byId("requirements").innerHTML = requirements;
  byId("reactions").innerHTML = reactions;
  showSpans(spans, beam);
  const focused = document.activeElement?.closest(".check")?.dataset.check;
  byId("checks").replaceChildren(...result.checks.map((check, index) => checkRow(check, rows[index], beam)));
  if (focused) byId("checks").querySelector(`[data-check="${focused}"] summary`)?.focus();
  byId("check").querySelector(".tables").innerHTML = notes;
  const { x, moment_max, moment_min, shear_max, shear_min, sagging_capacity, hogging_capacity, shear_capacity } = result.envelopes;
  const place = { name: "Place", unit: units.position, min: 0, max: x.at(-1) / units.position.size };
  const sides = (most, least, above, below) => {
    const size = Math.max(...most, ...least.map(Math.abs));
    return [[most.map((value) => Math.max(value, 0)), above], [least.map((value) => Math.min(value, 0)), below]]
      .filter(([demand]) => demand.some((value) => Math.abs(value) > 1e-6 * size))
      .flatMap(([demand, strength]) => [{ label: "Factored", x, y: demand, ...FILLED }, { label: "Design strength", x, y: strength, ...DASHED }]);
  };
  drawChart("moment-envelope", place, { name: "Moment", unit: units.moment, grace: "8%" }, sides(moment_max, moment_min, sagging_capacity, hogging_capacity), peaks.moment);
  drawChart("shear-envelope", place, { name: "Shear", unit: units.force, grace: "8%" }, sides(shear_max, shear_min, shear_capacity, shear_capacity.map((value) => -value)), peaks.shear);
  byId("deflection-card").hidden = !shapes.length;
  if (shapes.length) drawShapes(shapes, x, place, units.length);
}

function drawShapes(shapes, x, place, unit) {
  const series = shapes.flatMap(({ name, values, limit }) => {
    const borderColor = SHAPE_COLOURS[name];
    return [
      { label: name, x, y: values, ...FILLED, borderColor, backgroundColor: `${borderColor}26` },
      { label: `${name} limit, ${significant(Math.abs(limit.value) / unit.size)} ${unit.label}`, x: [limit.start, limit.end], y: [limit.value, limit.value], ...DASHED, borderColor },
    ];
  });
  const peaks = shapes.flatMap(({ name, peaks }) => peaks.map((peak) => ({ ...peak, colour: SHAPE_COLOURS[name] })));
  drawChart("deflected-shapes", place, { name: "Deflection", unit, reverse: true, grace: "8%" }, series, peaks.sort((a, b) => b.is_checked - a.is_checked));
}

// They take longer than an edit can wait for, so they are asked for only while open.
function showSpans(count, beam) {
  const details = byId("by-span");
  const tables = details.lastElementChild;
  details.hidden = count < 2;
  tables.classList.toggle("stale", tables.hasChildNodes() && !details.hidden);
  askSpans.cancel();
  details.ontoggle = () => details.open && !details.hidden && askSpans("page/spans", beam, ({ html }) => {
    tables.innerHTML = html;
    tables.classList.remove("stale");
  }, (problems) => (tables.textContent = describe(problems)));
  details.ontoggle();
}

function checkRow(check, [title, , demand, capacity, ratio, verdict], beam) {
  const key = `id=${check.id}${check.bending ? `&bending=${check.bending}` : ""}`;
  const [fill, steps] = [element("i"), element("div", { class: "steps" })];
  fill.style.width = `${100 * Math.min((check.utilisation ?? FULL_BAR) / FULL_BAR, 1)}%`;
  const ontoggle = async ({ target }) => {
    opened[target.open ? "add" : "delete"](key);
    if (!target.open) return;
    try {
      steps.innerHTML = (await (await post(`page/steps?${key}`, beam)).json()).html;
    } catch (error) {
      steps.textContent = error.message;
    }
  };
  return element("details", { class: `check${check.passed ? "" : " failed"}`, "data-check": key, open: opened.has(key), ontoggle },
    element("summary", {},
      element("span", { class: "title" }, title),
      element("span", { class: "bar" }, fill),
      element("span", { class: "ratio" }, check.passed ? ratio : `${ratio} ${verdict}`),
      element("span", { class: "sides" }, `${demand} / ${capacity}`),
      check.loading && element("span", { class: "loading" }, check.loading)),
    steps);
}
