// The beam in service: its deflected shapes, its deflection as time passes, and its crack widths.

import { INK, MAIN, drawChart, marker, seriesStyle } from "./charts.js";
import { byId, significant } from "./dom.js";

const MUTED = "#8a97a6";

export function showService({ result, units, duration, lead, tables }) {
  byId("service").querySelector(".lead").innerHTML = lead;
  byId("service").querySelector(".tables").innerHTML = tables;
  const { shapes, history, supports } = result;
  const place = { name: "Place", unit: units.position, min: 0, max: shapes.x.at(-1) / units.position.size };
  const downward = { name: "Deflection", unit: units.length, reverse: true, beginAtZero: true };
  const held = { x: supports.map(({ at }) => at), y: supports.map(() => 0), ...marker("triangle"), pointRadius: 5, clip: false };
  drawChart("service-shapes", place, downward, [
    { label: "First loading", x: shapes.x, y: shapes.immediate, borderColor: MUTED },
    { label: `${duration}, sustained load`, x: shapes.x, y: shapes.sustained, borderColor: MAIN },
    { label: `${duration}, full load`, x: shapes.x, y: shapes.long_term, borderColor: INK },
    held,
  ]);
  const decades = { callback: (days) => (Number.isInteger(Math.log10(days)) ? String(days) : null), autoSkip: false, maxRotation: 0 };
  drawChart("service-history", { name: "Time under load", unit: units.age, type: "logarithmic", min: history.days[0], max: result.duration, ticks: decades }, downward, [
    { label: "Sustained load", x: history.days, y: history.sustained, borderColor: MAIN },
    { label: "Full load", x: history.days, y: history.full, borderColor: INK },
  ]);
  const widths = Object.entries(result.crack_widths).flatMap(([id, { x, top, bottom, load }], index) =>
    [top, bottom.map((width) => -width)].filter((y) => y.some(Boolean)).map((y) => ({ label: `${id}, ${load} load`, x, y, ...seriesStyle(index) })));
  byId("service-cracks-card").hidden = !widths.length;
  drawChart("service-cracks", place, { name: "Crack width", unit: units.length, ticks: { callback: (width) => significant(Math.abs(width)) } }, [...widths, held]);
}
