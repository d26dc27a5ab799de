// A design's progress, and then its alternatives. Both belong to one beam, so any edit closes the panel.

import { byId, element } from "./dom.js";
import { Refused, linesOf, post } from "./requests.js";

export class DesignPanel {
  // `apply` puts a designed document in the form; its second argument says that it replaces another design.
  constructor(apply) {
    this.apply = apply;
    byId("stop-design").addEventListener("click", () => this.close());
    byId("close-design").addEventListener("click", () => this.close());
  }

  get isSearching() {
    return Boolean(this.search);
  }

  close() {
    this.search?.abort();
    this.search = undefined;
    byId("designing").hidden = byId("designs").hidden = true;
  }

  async run(beam, leastDepth) {
    this.close();
    const { signal } = (this.search = new AbortController());
    const bar = byId("designing").querySelector("progress");
    bar.removeAttribute("value");
    byId("designing").hidden = false;
    let answer;
    try {
      for await (answer of linesOf(await post(`page/design?least_depth=${leastDepth}`, beam, signal))) {
        if (answer.progress) bar.value = answer.progress;
      }
    } catch (error) {
      answer = error;
    }
    if (signal.aborted) return;
    this.close();
    if (!answer?.documents) throw new Refused(answer?.problems ?? [{ key: "", message: "frpbeam stopped during the design; your work is kept." }]);
    if (answer.documents.length) this.apply(answer.documents[0], false);
    this.show(answer);
  }

  show({ html, documents }) {
    const panel = byId("designs");
    panel.querySelector("h2").textContent = documents.length ? "Designed. Undo brings back your own bars." : "No design was found";
    panel.querySelector(".options").innerHTML = html;
    const rows = panel.querySelectorAll("tbody tr");
    documents.forEach((beam, index) => {
      const onchange = () => {
        this.apply(beam, true);
        panel.hidden = false;
      };
      const choice = element("input", { type: "radio", name: "design", checked: index === 0, onchange });
      rows[index].className = "";
      rows[index].cells[0].replaceChildren(element("label", { class: "tick" }, choice, index ? "Use" : "Cheapest"));
    });
    panel.hidden = false;
    panel.scrollIntoView({ block: "nearest" });
  }
}
