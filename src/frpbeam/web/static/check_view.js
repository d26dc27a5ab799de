// The code check: utilisation bars that open onto their steps, and the envelopes.

import { DASHED, FILLED, drawChart } from "./charts.js";
import { byId, element } from "./dom.js";
import { post } from "./requests.js";

const FULL_BAR = 1.25;
const opened = new Set();

export function showCheck({ result, units, headline, rows, notes }, beam) {
  Object.assign(byId("headline"), { textContent: headline, className: result.passed ? "pass" : "fail" });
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
  drawChart("moment-envelope", place, { name: "Moment", unit: units.moment }, sides(moment_max, moment_min, sagging_capacity, hogging_capacity));
  drawChart("shear-envelope", place, { name: "Shear", unit: units.force }, sides(shear_max, shear_min, shear_capacity, shear_capacity.map((value) => -value)));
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
      element("span", { class: "sides" }, `${demand} / ${capacity}`)),
    steps);
}
