// The nonlinear results: moment-curvature, load-deflection, and the beam at the slider's load.

import { ACCENT, DASHED, FILLED, INK, MAIN, drawChart, marker, seriesStyle } from "./charts.js";
import { byId, element, significant } from "./dom.js";
import { newestOnly } from "./requests.js";

const shownModels = new Set(["aci-440.1r-15", "csa-s806-12"]);
const SHEAR_IN_VIEW = 1.3; // times the flexural load; a higher line would flatten the curve
const askDiagrams = newestOnly();

function showTables(id, { lead, tables }) {
  byId(id).querySelector(".lead").innerHTML = lead;
  byId(id).querySelector(".tables").innerHTML = tables;
}

export function showSection(part) {
  const { result, units } = part;
  showTables("section", part);
  const series = [["sagging", 1, MAIN], ["hogging", -1, ACCENT]].filter(([way]) => result[way]).flatMap(([way, sign, borderColor]) => {
    const [x, y] = ["curvature", "moment"].map((key) => result[way].curve[key].map((value) => sign * value));
    return [{ label: way, x, y, borderColor }, { label: result[way].mode, x: x.slice(-1), y: y.slice(-1), ...marker("crossRot") }];
  });
  drawChart("moment-curvature", { name: "Curvature", unit: units.curvature }, { name: "Moment", unit: units.moment }, series);
}

export function showAnalysis(part, beam) {
  showTables("analyse", part);
  const toggle = (id) => ({ target }) => {
    shownModels[target.checked ? "add" : "delete"](id);
    drawLoadDeflection(part);
  };
  byId("models").lastChild.replaceChildren(...Object.keys(part.result.deflection_models).map((id) =>
    element("label", { class: "tick" }, element("input", { type: "checkbox", checked: shownModels.has(id), onchange: toggle(id) }), id)));
  drawLoadDeflection(part);
  byId("load").oninput = () => {
    const factor = (part.result.failure.load_factor * byId("load").value) / 100;
    askDiagrams(`api/diagrams?load_factor=${encodeURIComponent(factor)}`, beam, (diagrams) => showDiagrams(diagrams, part));
  };
  byId("load").oninput();
}

function drawLoadDeflection({ result, units, deflection_at_shear, deflection_at_bond }) {
  const { curve, failure, cracking, shear, bond, test } = result;
  const point = (label, at, style) => ({ label, x: [at.deflection], y: [at.load_factor], ...style });
  const level = (label, factor, style) => ({ label, x: [0, failure.deflection], y: [factor, factor], ...style });
  const series = [
    { label: "nonlinear", x: curve.deflection, y: curve.load_factor, borderColor: INK, borderWidth: 3 },
    cracking && point("cracking", cracking, marker("circle")),
    point(failure.mode, failure, marker("crossRot")),
    shear.load_factor !== null && shear.load_factor < SHEAR_IN_VIEW * failure.load_factor && level("shear", shear.load_factor, DASHED),
    deflection_at_shear !== null && point("shear failure", { deflection: deflection_at_shear, load_factor: shear.load_factor }, marker("triangle")),
    bond && level("bond", bond.load_factor, { ...DASHED, borderDash: [8, 3, 2, 3] }),
    deflection_at_bond !== null && point("bond failure", { deflection: deflection_at_bond, load_factor: bond.load_factor }, marker("rectRot")),
    test && level("test", test.load_factor, { borderColor: ACCENT }),
    ...Object.entries(result.deflection_models).map(([label, model], index) =>
      shownModels.has(label) && { label, x: model.deflection, y: model.load_factor, ...seriesStyle(index) }),
  ];
  drawChart("load-deflection", { name: "Largest deflection", unit: units.length }, { name: "Load factor", unit: units.ratio, min: 0 }, series.filter(Boolean));
}

function showDiagrams(at, { result, units }) {
  const { x, deflection, moment, elastic_moment } = at;
  const final = result.diagrams;
  const largest = deflection.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  const moved = result.supports.filter((support) => support.redistribution).slice(0, 4).map((support) => {
    const index = x.indexOf(support.at);
    return `${(100 * (1 - moment[index] / elastic_moment[index]) || 0).toFixed(1)}% at ${significant(support.at / units.position.size)} ${units.position.label}`;
  });
  byId("at-load").textContent = [
    `Load factor ${significant(at.load_factor)} (${byId("load").value}% of ${result.shear.governs || result.bond ? "flexural " : ""}failure).`,
    `Deflection ${significant(largest / units.length.size)} ${units.length.label}.`,
    at.cracked.some(Boolean) ? "" : "Uncracked.",
    moved.length ? `Redistribution ${moved.join(", ")}.` : "",
  ].join(" ");
  // The axes keep their size at failure, so that the diagrams are seen to grow.
  const fixed = (name, unit, values) => ({ name, unit, suggestedMin: Math.min(...values) / unit.size, suggestedMax: Math.max(...values) / unit.size });
  const place = { name: "Place", unit: units.position, min: 0, max: x.at(-1) / units.position.size };
  drawChart("moments", place, fixed("Moment", units.moment, [...final.moment, ...final.elastic_moment]),
    [{ label: "Nonlinear", x, y: moment, ...FILLED }, { label: "Elastic", x, y: elastic_moment, ...DASHED }]);
  drawChart("deflections", place, { ...fixed("Deflection", units.length, final.deflection), reverse: true }, [{ label: "Downward", x, y: deflection, ...FILLED }]);
  drawCracks(at, final, result.supports);
}

function drawCracks({ x, deflection, curvature, cracked }, final, supports) {
  const [lowest, highest, sharpest] = [Math.min(...final.deflection), Math.max(...final.deflection), Math.max(...final.curvature.map(Math.abs))];
  const across = (place) => 15 + (770 * place) / x.at(-1);
  const down = (value) => 6 + (55 * (value - lowest)) / (highest - lowest);
  const edge = (offset) => x.map((place, index) => `${across(place)},${down(deflection[index]) + offset}`);
  const cracks = x.map((place, index) => {
    const [start, length] = [down(deflection[index]) + (cracked[index] > 0 ? 32 : 0), 10 + 16 * Math.sqrt(Math.abs(curvature[index]) / sharpest)];
    return cracked[index] ? `M${across(place)} ${start}v${-cracked[index] * length}` : "";
  });
  byId("cracks").innerHTML = `<polygon points="${[...edge(0), ...edge(32).reverse()].join(" ")}" fill="#e9edf1" stroke="${INK}"/>
    <path d="${cracks.join("")}" stroke="${ACCENT}"/>
    <path d="${supports.map(({ at }) => `M${across(at)} ${down(0) + 32}l-7 12h14z`).join("")}" fill="white" stroke="${INK}"/>`;
}
