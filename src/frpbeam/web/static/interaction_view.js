// The diagrams of axial force against moment, with the factored pairs.

import { ACCENT, INK, MAIN, drawChart, marker } from "./charts.js";
import { byId } from "./dom.js";
import { field } from "./fields.js";

const MODE_COLOURS = { rupture: ACCENT, crushing: MAIN };
const VERDICTS = { true: ["pass", "circle", "#2458c5"], false: ["FAIL", "crossRot", "#b3261e"] };
const MOST_NAMED = 20;

export function showInteraction({ units, nominal, design, pairs, lead, tables }) {
  byId("interaction").querySelector(".lead").innerHTML = lead;
  byId("interaction").querySelector(".tables").innerHTML = tables;
  const line = (kind, { name, moment, axial }, borderColor) => ({ label: `${kind}, ${name}`, x: moment, y: axial, borderColor });
  const marks = Object.entries(VERDICTS).map(([passed, [word, shape, colour]]) => {
    const own = pairs.filter((pair) => String(pair.passed) === passed);
    return { label: `pair, ${word}`, x: own.map((pair) => pair.moment), y: own.map((pair) => pair.axial), ...marker(shape, colour), pointRadius: 5 };
  });
  const series = [
    ...nominal.map((run) => line("nominal", run, MODE_COLOURS[run.name] ?? INK)),
    ...(design ? [{ ...line("design", design, INK), fill: "shape", backgroundColor: "#1d273310" }] : []),
    ...marks.filter(({ x }) => x.length),
  ];
  const names = pairs.slice(0, MOST_NAMED).map(({ name, moment, axial, passed }) => ({ x: moment, value: axial, words: name, is_checked: true, colour: VERDICTS[passed][2] }));
  // Chart.js would take each line's range from its two ends.
  const moments = series.flatMap(({ x }) => x).map((moment) => (1.05 * moment) / units.moment.size);
  const across = { name: "Moment, sagging positive", unit: units.moment, suggestedMin: Math.min(...moments), suggestedMax: Math.max(...moments) };
  drawChart("interaction-diagram", across, { name: "Axial force, compression positive", unit: units.force }, series, names);
}

// The place along the beam is a question about it, and no part of its file.
export class Place {
  constructor(onEdit) {
    this.onEdit = onEdit;
  }

  show(beam) {
    if (!beam.beam) this.text = undefined;
    if (beam.beam && byId("place").contains(document.activeElement)) return;
    const entry = { description: "Needed if the bars change along the beam", "x-units": { SI: "m", US: "ft" } };
    const set = (text) => {
      this.text = text;
      this.onEdit();
    };
    const system = String(beam.units).toUpperCase() === "US" ? "US" : "SI";
    byId("place").hidden = !beam.beam;
    byId("place").replaceChildren(field({ key: "at", label: "Section at", entry, value: this.text, set, system }));
  }

  get query() {
    return this.text ? `at=${encodeURIComponent(this.text)}` : "";
  }
}
