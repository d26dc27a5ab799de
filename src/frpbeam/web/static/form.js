// The form edits the beam document in place, so keys that it does not show are left as they were.

import { byId, element } from "./dom.js";
import { field } from "./fields.js";

const LABELS = { fc: "Strength f′c", uniform: "Line load", point: "Point load", kb: "Bond factor kb", flange_thickness: "Flange depth", units: "Show units" };
// Setting a key removes those that it is given instead of.
const REPLACES = {
  size: ["diameter", "area"], diameter: ["size"], area: ["size"], count: ["spacing"], spacing: ["count"],
  face: ["depth"], depth: ["face"], span: ["from", "to"], from: ["span"], to: ["span"],
};
const LOAD_KINDS = { uniform: "line", pressure: "pressure", point: "point" };
const isTable = (value) => value && typeof value === "object" && !Array.isArray(value);
const listOf = (value) => (Array.isArray(value) ? value : []);

export class Form {
  constructor(schema, choices, onEdit) {
    Object.assign(this, { schema, choices, onEdit, closed: new Set(["check", "analysis", "design", "project"]), expanded: new WeakSet() });
    byId("form").addEventListener("submit", (event) => event.preventDefault());
  }

  show(beam, focusKey = document.activeElement?.dataset.key) {
    this.beam = beam;
    this.isUS = String(beam.units).toUpperCase() === "US";
    const own = (name, options) => this.field(this.schema, "", () => beam, name, options);
    byId("form").replaceChildren(
      this.group("general", "Member", element("div", { class: "fields" },
        own("name", { width: "whole" }), own("code", { width: "two-thirds", options: this.choices.codes }), own("units", { redraws: true }))),
      this.group("section", "Section", this.sectionFields()),
      this.group("beam", "Spans and supports", this.spans()),
      this.group("loads", "Loads", this.loads()),
      this.group("bars", "Bars", this.bars()),
      this.group("stirrups", "Stirrups", this.stirrups()),
      this.group("concrete", "Concrete", this.table("concrete", "half")),
      this.group("materials", "Bar materials", this.materials()),
      this.group("check", "Check settings", this.table("check", "half")),
      this.group("analysis", "Analysis settings", this.table("analysis", "half")),
      this.group("design", "Design settings", this.table("design", "half")),
      this.group("project", "Report header", this.table("project", "half")),
    );
    this.find("key", focusKey)?.focus();
  }

  // Each problem goes to its field, or else to the nearest part of the form that holds its key.
  showProblems(problems) {
    const form = byId("form");
    form.querySelectorAll(".error").forEach((node) => node.remove());
    form.querySelectorAll(".invalid").forEach((node) => node.classList.remove("invalid"));
    form.querySelectorAll("[aria-invalid]").forEach((node) => node.removeAttribute("aria-invalid"));
    for (const { key, message } of problems) {
      let [held, owner] = [key, this.find("owns", key)];
      while (!owner && /[.[]/.test(held)) owner = this.find("owns", (held = held.replace(/[.[][^.[]*$/, "")));
      if (!owner) continue;
      owner.classList.add("invalid");
      owner.append(element("p", { class: "error" }, held === key ? message : `${key} ${message}`));
      owner.closest(".group").open = true;
      this.find("key", key)?.setAttribute("aria-invalid", "true");
    }
  }

  find(attribute, key) {
    return key && byId("form").querySelector(`[data-${attribute}="${CSS.escape(key)}"]`);
  }

  edited(redraws, focusKey) {
    if (redraws) this.show(this.beam, focusKey);
    this.onEdit();
  }

  group(name, title, content) {
    const ontoggle = (event) => this.closed[event.target.open ? "delete" : "add"](name);
    return element("details", { class: "group", open: !this.closed.has(name), "data-owns": name, ontoggle }, element("summary", {}, title), content);
  }

  button(key, text, action, focusKey = key, quiet = false) {
    const onclick = () => { action(); this.edited(true, focusKey); };
    return element("button", { type: "button", class: quiet ? "quiet" : undefined, "data-key": key, onclick }, text);
  }

  definition(name) {
    const entry = this.schema.properties[name];
    return this.schema.$defs[(entry.items ?? entry.additionalProperties ?? entry).$ref.split("/").pop()];
  }

  // `holder(create)` gives the table that holds the key, making it only when a value is set.
  field(definition, prefix, holder, name, { redraws, after, ...options } = {}) {
    const set = (value) => {
      const table = holder(true);
      const replaced = value === undefined ? [] : (REPLACES[name] ?? []).filter((other) => other in table);
      for (const other of replaced) {
        delete table[other];
        const input = this.find("key", `${prefix}${other}`);
        if (input) input.value = "";
      }
      if (value === undefined) delete table[name];
      else table[name] = value;
      after?.(table);
      this.edited(redraws);
    };
    const label = LABELS[name] ?? name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
    const [entry, required] = [definition.properties[name], definition.required?.includes(name)];
    if (name.endsWith("material")) Object.assign(options, { options: this.grades(), width: options.width ?? "two-thirds" });
    return field({ key: prefix + name, label, entry, value: holder(false)[name], set, system: this.isUS ? "US" : "SI", required, ...options });
  }

  holder(name) {
    return (create) => (isTable(this.beam[name]) ? this.beam[name] : create ? (this.beam[name] = {}) : {});
  }

  table(name, width) {
    const definition = this.definition(name);
    const names = Object.keys(definition.properties).filter((key) => definition.properties[key].type !== "array");
    return element("div", { class: "fields" }, names.map((key) => this.field(definition, `${name}.`, this.holder(name), key, { width })));
  }

  grades() {
    const own = isTable(this.beam.materials) ? Object.keys(this.beam.materials) : [];
    return Object.fromEntries([...own, ...this.choices.grades].map((name) => [name, name]));
  }

  sectionFields() {
    const make = (key, options) => this.field(this.definition("section"), "section.", this.holder("section"), key, options);
    const flange = this.isUS ? { flange_width: "48 in", flange_thickness: "5 in" } : { flange_width: "1200 mm", flange_thickness: "120 mm" };
    const after = (section) => Object.entries(flange).forEach(([key, value]) => (section.shape === "tee" ? (section[key] ??= value) : delete section[key]));
    const section = this.holder("section")(false);
    const flanged = Object.keys(flange).some((key) => key in section) || section.shape === "tee";
    return element("div", { class: "fields" }, ["width", "height", "cover"].map((key) => make(key)),
      make("shape", { redraws: true, after }), flanged ? Object.keys(flange).map((key) => make(key)) : []);
  }

  spans() {
    const [holder, definition] = [this.holder("beam"), this.definition("beam")];
    const spans = listOf(holder(false).spans);
    const supports = () => (holder(true).supports ??= Array(spans.length + 1).fill("pin"));
    const support = (index, label) => field({
      key: `beam.supports[${index + 1}]`, label, required: true, value: holder(false).supports?.[index] ?? "pin",
      entry: { ...definition.properties.supports.items, description: "Pin, fixed or free" },
      set: (value) => { supports()[index] = value; this.edited(); },
    });
    const rows = spans.map((value, index) => element("div", { class: "fields span-row" },
      field({
        key: `beam.spans[${index + 1}]`, label: `Span ${index + 1}`, value, system: this.isUS ? "US" : "SI",
        entry: { ...definition.properties.spans.items, description: "Between support centres" },
        set: (text) => { spans[index] = text ?? ""; this.edited(); },
      }),
      index === 0 && support(0, "Left end"),
      index === spans.length - 1 && support(index + 1, "Right end"),
      index > 0 && this.button(`remove span ${index}`, "Remove", () => { supports().splice(index, 1); spans.splice(index, 1); }, "add span", true)));
    const add = () => {
      if (spans.length) supports().splice(spans.length, 0, "pin");
      holder(true).spans = [...spans, spans.at(-1) ?? (this.isUS ? "20 ft" : "6 m")];
    };
    return [...rows, this.button("add span", "+ Add a span", add, `beam.spans[${spans.length + 1}]`)];
  }

  // An entry shows its main keys and any that it uses; "More" shows the rest.
  entry(definition, key, table, main, optional, remove, lead = []) {
    const isOpen = this.expanded.has(table);
    const names = [...main, ...optional.filter((name) => isOpen || name in table)];
    const more = element("button", { type: "button", class: "quiet", "data-key": `more ${key}`, "aria-expanded": String(isOpen), onclick: () => {
      this.expanded[isOpen ? "delete" : "add"](table);
      this.show(this.beam);
    } }, isOpen ? "Less" : "More…");
    return element("fieldset", { class: "entry", "data-owns": key, "aria-label": key },
      element("div", { class: "fields" }, lead, names.map((name) => this.field(definition, `${key}.`, () => table, name))),
      element("div", { class: "entry-foot" }, optional.length ? more : element("span"), this.button(`remove ${key}`, "Remove", remove, `add ${key.split(/[.[]/)[0]}`, true)));
  }

  list(name, text, starter, describe) {
    const tables = listOf(this.beam[name]);
    const entries = tables.map((table, index) => {
      if (!isTable(table)) return null;
      const key = `${name}[${index + 1}]`;
      const [main, optional, lead] = describe(table, key);
      return this.entry(this.definition(name), key, table, main, optional, () => tables.splice(index, 1), lead);
    });
    return [...entries, this.button(`add ${name}`, text, () => (this.beam[name] = [...tables, starter]))];
  }

  bars() {
    const starter = { material: Object.keys(this.grades())[0], count: 2, size: "#5", face: "top" };
    return this.list("bars", "+ Add bars", starter, (table) => {
      const main = ["spacing" in table ? "spacing" : "count", ["diameter", "area"].find((key) => key in table) ?? "size", "depth" in table ? "depth" : "face", "material"];
      return [main, Object.keys(this.definition("bars").properties).filter((key) => !main.includes(key))];
    });
  }

  stirrups() {
    const starter = { material: Object.keys(this.grades())[0], size: "#3", spacing: this.isUS ? "6 in" : "150 mm" };
    return this.list("stirrups", "+ Add stirrups", starter, (table) => {
      const main = [["diameter", "area"].find((key) => key in table) ?? "size", "legs", "spacing", "material"];
      return [main, Object.keys(this.definition("stirrups").properties).filter((key) => !main.includes(key))];
    });
  }

  loads() {
    const usual = this.isUS ? { uniform: "0.5 kip/ft", pressure: "50 psf", point: "5 kip", at: "3 ft" } : { uniform: "5 kN/m", pressure: "2.5 kPa", point: "20 kN", at: "1 m" };
    const selfWeight = element("div", { class: "fields span-row" }, this.field(this.definition("beam"), "beam.", this.holder("beam"), "self_weight"));
    return [selfWeight, ...this.list("loads", "+ Add a load", { case: "live", uniform: usual.uniform }, (table, key) => {
      const kind = Object.keys(LOAD_KINDS).find((name) => name in table) ?? ("at" in table ? "point" : "uniform");
      const set = (chosen) => {
        for (const name of [...Object.keys(LOAD_KINDS), "at", ...(chosen === "point" ? ["span", "from", "to"] : [])]) delete table[name];
        Object.assign(table, { [chosen]: usual[chosen] }, chosen === "point" && { at: usual.at });
        this.edited(true);
      };
      const lead = field({ key: `${key} kind`, label: "Kind", entry: { description: "Per length, per area, or at one place" }, options: LOAD_KINDS, value: kind, set, required: true });
      return kind === "point" ? [["case", "point", "at"], [], [lead]] : [["case", kind], ["span", "from", "to"], [lead]];
    })];
  }

  materials() {
    const materials = this.holder("materials")(false);
    const entries = Object.entries(materials).filter(([, table]) => isTable(table)).map(([name, table]) => {
      const lead = field({ key: `name of ${name}`, label: "Name", width: "whole", entry: { description: "Bars refer to it by this name" }, value: name, set: () => {} });
      lead.addEventListener("change", (event) => this.rename(name, event.target.value.trim()));
      return this.entry(this.definition("materials"), `materials.${name}`, table, ["type", "modulus", "strength"], [], () => delete materials[name], [lead]);
    });
    const add = () => {
      let number = 1;
      while (`frp${number}` in materials) number++;
      this.holder("materials")(true)[`frp${number}`] = { type: "glass", modulus: this.isUS ? "7250 ksi" : "50 GPa", strength: this.isUS ? "100 ksi" : "700 MPa" };
    };
    return [...entries, this.button("add materials", "+ Add a material", add)];
  }

  rename(old, name) {
    const { beam } = this;
    if (name && !(name in beam.materials)) {
      beam.materials = Object.fromEntries(Object.entries(beam.materials).map(([key, table]) => [key === old ? name : key, table]));
      for (const table of [...listOf(beam.bars), ...listOf(beam.stirrups), beam.design ?? {}]) {
        for (const key of ["material", "stirrup_material"]) if (table[key] === old) table[key] = name;
      }
    }
    setTimeout(() => this.edited(true)); // once the focus has moved on
  }
}
