// Keeps the results in step with the beam. The last good ones stay visible, marked as out of date.

import { showAnalysis, showSection } from "./analysis_view.js";
import { showCheck } from "./check_view.js";
import { showDetail } from "./detail_view.js";
import { byId } from "./dom.js";
import { Place, showInteraction } from "./interaction_view.js";
import { describe, newestOnly } from "./requests.js";
import { showService } from "./service_view.js";

const VIEWS = { check: showCheck, detail: showDetail, analyse: showAnalysis, service: showService, section: showSection, interaction: showInteraction };
const NAMES = Object.keys(VIEWS);

// The code check needs spans, and takes no axial force.
function firstTab(beam) {
  if (beam.forces?.length) return "interaction";
  return beam.analysis?.axial || !beam.beam ? "section" : "check";
}

export class Results {
  constructor(onProblems) {
    Object.assign(this, { onProblems, undrawn: {}, problems: {}, slow: {}, unasked: new Set() });
    this.channels = Object.fromEntries(NAMES.map((name) => [name, newestOnly()]));
    this.place = new Place(() => this.refresh(this.latest));
    NAMES.forEach((name, index) => {
      byId(`tab-${name}`).addEventListener("click", () => this.select(name));
      byId(`tab-${name}`).addEventListener("keydown", ({ key }) => {
        const step = { ArrowRight: 1, ArrowLeft: NAMES.length - 1 }[key];
        if (step) this.select(NAMES[(index + step) % NAMES.length]).focus();
      });
    });
    this.select("check");
  }

  // Another file. Unless both are for the code check, the earlier results go, and a tab that suits it comes forward.
  open(beam) {
    const home = firstTab(beam);
    if (home !== "check" || home !== this.home) {
      Object.assign(this, { home, undrawn: {}, problems: {}, unasked: new Set() });
      for (const name of NAMES) byId(name).querySelector(".content").hidden = true;
      Object.assign(byId("badge"), { className: "", textContent: "" });
      this.select(home);
    }
  }

  // What the tab in view asks, besides the beam.
  get query() {
    return this.active === "interaction" ? this.place.query : "";
  }

  select(chosen) {
    this.active = chosen;
    for (const name of NAMES) {
      Object.assign(byId(`tab-${name}`), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
      byId(name).hidden = name !== chosen;
    }
    this.draw();
    this.askVisible();
    return byId(`tab-${chosen}`);
  }

  // Called at each keystroke: from here on, no answer about an earlier beam is shown.
  refresh(beam) {
    this.latest = beam;
    this.place.show(beam);
    this.unasked.clear();
    for (const name of NAMES) {
      this.channels[name].cancel();
      if (name === "check" || name === this.active) this.waitFor(name);
      else byId(name).querySelector(".content").classList.add("stale");
    }
    clearTimeout(this.pause);
    clearTimeout(this.typing);
    this.pause = setTimeout(() => this.ask(structuredClone(beam)), 10);
  }

  waitFor(name) {
    byId(name).ariaBusy = "true";
    const reason = name === "check" || name === "detail" ? "" : " A first analysis compiles the solver, which takes a few seconds.";
    this.slow[name] ??= setTimeout(() => this.mark(name, `Working…${reason}`), 600);
  }

  // The check comes first, with the drawings. An analysis follows only once its tab is in view.
  ask(beam) {
    this.channels.check("page/check", beam, ({ drawings, check }) => {
      Object.assign(this, { beam, unasked: new Set(NAMES.filter((name) => name !== "check")) });
      this.askVisible();
      byId("section-drawing").innerHTML = drawings.section;
      byId("elevation").innerHTML = drawings.elevation;
      byId("drawings").classList.remove("stale");
      this.take("check", check, beam);
    }, (problems) => {
      byId("drawings").classList.add("stale");
      for (const name of NAMES) this.take(name, { problems });
    });
  }

  askVisible() {
    const { active: name, beam, query } = this;
    if (!this.unasked.delete(name)) return;
    this.waitFor(name);
    const ask = () => this.channels[name](`page/${name}${query && `?${query}`}`, beam, (part) => this.take(name, part, beam), (problems) => this.take(name, { problems }));
    // A drawing takes longer than a keystroke, so it waits for a pause in the typing.
    if (name === "detail") this.typing = setTimeout(ask, 250);
    else ask();
  }

  take(name, part, beam) {
    clearTimeout(this.slow[name]);
    delete this.slow[name];
    this.problems[name] = part.problems ?? [];
    if (part.result) this.undrawn[name] = [part, beam];
    this.mark(name, part.problems && `${this.hasResult(name) ? "Out of date: these are the last good results.\n" : ""}${describe(part.problems)}`);
    if (name === "check" && part.result) {
      const className = part.result.passed ? "pass" : "fail";
      Object.assign(byId("badge"), { className, textContent: className.toUpperCase() });
    }
    this.draw();
    byId(name).ariaBusy = "false";
  }

  hasResult(name) {
    return Boolean(this.undrawn[name]) || !byId(name).querySelector(".content").hidden;
  }

  mark(name, text) {
    Object.assign(byId(name).querySelector(".problems"), { textContent: text ?? "", hidden: !text });
    byId(name).querySelector(".content").classList.toggle("stale", Boolean(text));
    if (name === "check" && text) Object.assign(byId("badge"), { className: "", textContent: this.hasResult(name) ? "out of date" : "" });
  }

  // Only the visible tab is drawn.
  draw() {
    const waiting = this.undrawn[this.active];
    delete this.undrawn[this.active];
    if (waiting) {
      byId(this.active).querySelector(".content").hidden = false;
      VIEWS[this.active](...waiting);
    }
    this.onProblems(this.problems[this.active] ?? []);
  }
}
