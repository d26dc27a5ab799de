// Line charts, on Chart.js. Values arrive in N and mm, and are shown in the beam's units.

import { byId, significant } from "./dom.js";

export const [INK, MAIN, ACCENT] = ["#1d2733", "#0b7a75", "#c2571a"];
const COLOURS = ["#4477aa", "#ee6677", "#228833", "#b8a020", "#33aacc", "#aa3377", "#777777"];

export const seriesStyle = (index) => ({ borderColor: COLOURS[index % 7], borderDash: [[], [6, 3], [2, 2]][Math.floor(index / 7) % 3], borderWidth: 1.5 });
export const FILLED = { borderColor: MAIN, backgroundColor: "#0b7a7526", fill: "origin" };
export const DASHED = { borderColor: ACCENT, borderDash: [6, 4], borderWidth: 1.5 };
export const marker = (pointStyle, borderColor = INK) => ({ showLine: false, pointStyle, pointRadius: 7, pointHoverRadius: 8, borderColor, backgroundColor: "white", order: -1 });

// Each axis is {name, unit: {label, size}, ...options}. Each series is {label, x, y, ...style}.
export function drawChart(id, horizontal, vertical, series) {
  const axis = ({ name, unit, ...options }) => ({
    type: "linear", grid: { color: "#e8ecf0" }, title: { display: true, text: unit.label ? `${name} (${unit.label})` : name }, ...options,
  });
  const value = ({ unit }, number) => `${significant(number)} ${unit.label}`.trim();
  const data = {
    datasets: series.map(({ x, y, ...style }) => ({
      showLine: true, pointRadius: 0, pointHoverRadius: 4, borderWidth: 2, pointStyle: "line", ...style,
      data: x.map((at, index) => ({ x: at / horizontal.unit.size, y: y[index] / vertical.unit.size })),
    })),
  };
  const isFirstOfItsName = (item, all) => all.datasets.findIndex(({ label }) => label === item.text) === item.datasetIndex;
  const options = {
    animation: false, maintainAspectRatio: false, parsing: false, interaction: { mode: "nearest", intersect: false },
    scales: { x: axis(horizontal), y: axis(vertical) },
    plugins: {
      legend: { position: "bottom", onClick: null, labels: { usePointStyle: true, pointStyleWidth: 16, boxHeight: 9, filter: isFirstOfItsName } },
      tooltip: { displayColors: false, callbacks: { label: ({ dataset, parsed }) => [dataset.label, `${vertical.name}: ${value(vertical, parsed.y)}`, `${horizontal.name}: ${value(horizontal, parsed.x)}`] } },
    },
  };
  const canvas = byId(id);
  const chart = Chart.getChart(canvas);
  Object.assign(canvas, { role: "img", ariaLabel: `${vertical.name} against ${horizontal.name.toLowerCase()}` });
  if (chart) Object.assign(chart, { data, options }).update();
  else new Chart(canvas, { type: "scatter", data, options });
}
