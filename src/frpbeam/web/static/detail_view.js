// The reinforcement drawing and the bar schedule.

import { byId, element } from "./dom.js";

export function showDetail({ drawing, tables }) {
  byId("bar-drawing").replaceChildren(element("img", { src: drawing, alt: "Elevation and sections, with the bars of the schedule below" }));
  byId("detail").querySelector(".tables").innerHTML = tables;
}

byId("enlarge").addEventListener("change", ({ target }) => byId("bar-drawing").classList.toggle("enlarged", target.checked));
