// Line charts, on Chart.js. Values arrive in N and mm, and are shown in the beam's units.

import { byId, significant } from "./dom.js";

export const [INK, MAIN, ACCENT] = ["#1d2733", "#0b7a75", "#c2571a"];
const COLOURS = ["#4477aa", "#ee6677", "#228833", "#b8a020", "#33aacc", "#aa3377", "#777777"];

export const seriesStyle = (index) => ({ borderColor: COLOURS[index % 7], borderDash: [[], [6, 3], [2, 2]][Math.floor(index / 7) % 3], borderWidth: 1.5 });
export const FILLED = { borderColor: MAIN, backgroundColor: "#0b7a7526", fill: "origin" };
export const DASHED = { borderColor: ACCENT, borderDash: [6, 4], borderWidth: 1.5 };
export const marker = (pointStyle, borderColor = INK) => ({ showLine: false, pointStyle, pointRadius: 7, pointHoverRadius: 8, borderColor, backgroundColor: "white", order: -1 });

// Writes each peak's value beside it, in the first place that is free. One with no such place is left out.
const peakLabels = {
  id: "peakLabels",
  afterDatasetsDraw(chart) {
    const { ctx, chartArea: area, scales } = chart;
    const taken = (chart.labelBoxes = []);
    ctx.save();
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", strokeStyle: "white", lineWidth: 3, lineJoin: "round" });
    for (const { x, y, words, is_checked, colour = INK } of chart.peaks ?? []) {
      Object.assign(ctx, { font: `${is_checked ? "bold " : ""}11px ${Chart.defaults.font.family}`, fillStyle: colour });
      const [across, down, half] = [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y), ctx.measureText(words).width / 2 + 2];
      const outward = down < scales.y.getPixelForValue(0) ? -10 : 10;
      const box = (is_checked ? [outward, -outward] : [outward]).flatMap((dy) => [0, half, -half].map((dx) => ({ left: across + dx - half, right: across + dx + half, top: down + dy - 7, bottom: down + dy + 7 })))
        .find((b) => b.left >= area.left && b.right <= area.right && b.top >= area.top && b.bottom <= area.bottom
          && !taken.some((t) => b.left < t.right && t.left < b.right && b.top < t.bottom && t.top < b.bottom));
      if (is_checked) ctx.fill(new Path2D(`M${across - 3} ${down}a3 3 0 1 0 0-0.01`));
      if (!box) continue;
      taken.push(box);
      for (const paint of ["strokeText", "fillText"]) ctx[paint](words, box.left + half, box.top + 7);
    }
    ctx.restore();
  },
};

// Each axis is {name, unit: {label, size}, ...options}. Each series is {label, x, y, ...style}.
// Each peak is {x, value, words, is_checked, colour}, the most important first.
export function drawChart(id, horizontal, vertical, series, peaks = []) {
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
  const isFirstOfItsName = (item, all) => item.text && all.datasets.findIndex(({ label }) => label === item.text) === item.datasetIndex;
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
  const drawn = chart ?? new Chart(canvas, { type: "scatter", options, plugins: [peakLabels] });
  const scaled = peaks.map((peak) => ({ ...peak, x: peak.x / horizontal.unit.size, y: peak.value / vertical.unit.size }));
  Object.assign(drawn, { data, options, peaks: scaled }).update();
}
