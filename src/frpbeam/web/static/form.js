// The form edits the beam document in place, so keys that it does not show are left as they were.

import { byId, element } from "./dom.js";
import { field, isTable, listOf } from "./fields.js";
import { combinationFields, loadFields, shareFields, vehicleFields } from "./load_fields.js";
import { SectionFields, isCircle, isRing } from "./section_fields.js";
import { SpanFields } from "./span_fields.js";

const LABELS = {
  fc: "Strength f′c", uniform: "Line load", uniform_end: "At its end", pressure_end: "At its end", point: "Point load", kb: "Bond factor kb",
  k1: "Bond k1 (EC2 2004)", kb_2023: "Bond kb (EC2 2023)",
  sizes: "Bar sizes", curtail: "Curtail the bars", layers: "Most layers",
  bottom_flange_width: "Bottom width", bottom_flange_thickness: "Bottom depth", web_thickness: "Each web", axial: "Axial force",
  flange_thickness: "Flange depth", units: "Show units", lane: "Lane load", dynamic_allowance: "Dynamic allow.", "roof-live": "Roof live",
};
// Setting a key removes those that it is given instead of.
const REPLACES = {
  size: ["diameter", "area"], diameter: ["size"], area: ["size"], count: ["spacing"], spacing: ["count"],
  face: ["depth"], depth: ["face"], span: ["from", "to"], from: ["span"], to: ["span"], "roof-live": ["roof_live"],
};

export class Form {
  constructor(schema, choices, onEdit) {
    Object.assign(this, { schema, choices, onEdit, closed: new Set(["side_bars", "flange_bars", "transverse_bars", "combinations", "check", "analysis", "service", "design", "project"]), expanded: new WeakSet() });
    this.spans = new SpanFields(this);
    this.section = new SectionFields(this);
    byId("form").addEventListener("submit", (event) => event.preventDefault());
  }

  show(beam, focusKey = document.activeElement?.dataset.key) {
    this.beam = beam;
    this.isUS = String(beam.units).toUpperCase() === "US";
    this.system = this.isUS ? "US" : "SI";
    const own = (name, options) => this.field(this.schema, "", () => beam, name, options);
    byId("form").replaceChildren(
      this.group("general", "Member", element("div", { class: "fields" },
        own("name", { width: "whole" }), own("code", { width: "two-thirds", options: this.choices.codes }), own("units", { redraws: true }))),
      this.group("section", "Section", this.section.rows()),
      this.group("beam", "Spans and supports", this.spans.rows()),
      this.group("loads", "Loads", loadFields(this)),
      this.group("vehicles", "Vehicles", vehicleFields(this)),
      this.group("forces", "Axial force", this.forces()),
      this.group("bars", "Bars", this.bars()),
      this.group("stirrups", "Stirrups", this.stirrups()),
      this.group("side_bars", "Side-face bars", this.spacedBars("side_bars", "+ Add side bars")),
      this.group("flange_bars", "Flange bars of a tee", this.spacedBars("flange_bars", "+ Add flange bars")),
      this.group("transverse_bars", "Transverse bars of a slab", this.spacedBars("transverse_bars", "+ Add transverse bars")),
      this.group("concrete", "Concrete", this.table("concrete", "half")),
      this.group("materials", "Bar materials", this.materials()),
      this.group("combinations", "Load combinations", combinationFields(this)),
      this.group("check", "Check settings", [this.table("check", "half"), shareFields(this)]),
      this.group("analysis", "Analysis settings", this.table("analysis", "half")),
      this.group("service", "Creep, shrinkage and bond", this.table("service", "half")),
      this.group("design", "Design settings", this.table("design", "half", ["sizes", "stirrup_sizes"])),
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
    const value = holder(false)[name] ?? holder(false)[name.replace("-", "_")];
    if (name.endsWith("material")) Object.assign(options, { options: this.grades(), width: options.width ?? "two-thirds" });
    return field({ key: prefix + name, label, entry, value, set, system: this.system, required, ...options });
  }

  holder(name) {
    return (create) => (isTable(this.beam[name]) ? this.beam[name] : create ? (this.beam[name] = {}) : {});
  }

  // `lists` are the keys that hold a few words, which are typed with commas between them. The axial force has its own group.
  table(name, width, lists = []) {
    const definition = this.definition(name);
    const isOneValue = ({ type, $ref }) => type !== "array" && type !== "object" && !$ref;
    const names = Object.keys(definition.properties).filter((key) => key !== "axial" && (isOneValue(definition.properties[key]) || lists.includes(key)));
    return element("div", { class: "fields" }, names.map((key) => this.field(definition, `${name}.`, this.holder(name), key, { width })));
  }

  grades() {
    const own = isTable(this.beam.materials) ? Object.keys(this.beam.materials) : [];
    return Object.fromEntries([...own, ...this.choices.grades].map((name) => [name, name]));
  }

  forces() {
    const axial = this.field(this.definition("analysis"), "analysis.", this.holder("analysis"), "axial");
    const starter = this.isUS ? { axial: "200 kip", moment: "75 kip·ft" } : { axial: "1000 kN", moment: "100 kN·m" };
    return [
      element("p", { class: "caption" }, "Factored pairs, for the Interaction tab"),
      ...this.list("forces", "+ Add a pair", starter, () => ({ main: ["name", "axial", "moment"] })),
      element("p", { class: "caption" }, "One force, for the Section tab"),
      element("div", { class: "fields" }, axial),
    ];
  }

  // The button that shows the rest of an entry's keys. `opened` is the set that remembers `item`.
  more(key, opened, item) {
    const isOpen = opened.has(item);
    const onclick = () => {
      opened[isOpen ? "delete" : "add"](item);
      this.show(this.beam);
    };
    return element("button", { type: "button", class: "quiet", "data-key": `more ${key}`, "aria-expanded": String(isOpen), onclick }, isOpen ? "Less" : "More…");
  }

  // An entry shows its main keys and any that it uses; "More" shows the rest. `lead` and `tail` are fields of its own.
  entry(definition, key, table, { main, optional = [], lead = [], tail = [] }, remove) {
    const isUsed = (name) => name in table || name.replace("-", "_") in table;
    const names = [...main, ...optional.filter((name) => this.expanded.has(table) || isUsed(name))];
    const listName = key.replace(/\[\d+\]$/, "").replace(/^materials\..*/, "materials");
    return element("fieldset", { class: "entry", "data-owns": key, "aria-label": key },
      element("div", { class: "fields" }, lead, names.map((name) => this.field(definition, `${key}.`, () => table, name)), tail),
      element("div", { class: "entry-foot" }, optional.length ? this.more(key, this.expanded, table) : element("span"),
        this.button(`remove ${key}`, "Remove", remove, `add ${listName}`, true)));
  }

  // A list of tables, at the top of the file or else in the table `within`, from which an emptied one is removed.
  list(name, text, starter, describe, { within, definition = this.definition(name) } = {}) {
    const [holder, path] = within ? [this.holder(within), `${within}.${name}`] : [() => this.beam, name];
    const tables = listOf(holder(false)[name]);
    const entries = tables.map((table, index) => {
      if (!isTable(table)) return null;
      const key = `${path}[${index + 1}]`;
      const remove = () => {
        tables.splice(index, 1);
        if (within && !tables.length) delete holder(true)[name];
      };
      return this.entry(definition, key, table, describe(table, key), remove);
    });
    return [...entries, this.button(`add ${path}`, text, () => (holder(true)[name] = [...tables, starter]))];
  }

  // An entry's keys beside the `main` ones. Those that are `unsuited` show only while it has them.
  others(name, table, main, unsuited = []) {
    return Object.keys(this.definition(name).properties).filter((key) => !main.includes(key) && (key in table || !unsuited.includes(key)));
  }

  bars() {
    const starter = { material: Object.keys(this.grades())[0], size: "#5", ...(isCircle(this.beam) ? { count: 8, face: "ring" } : { count: 2, face: "top" }) };
    return this.list("bars", "+ Add bars", starter, (table) => {
      const main = ["spacing" in table ? "spacing" : "count", ["diameter", "area"].find((key) => key in table) ?? "size", "depth" in table ? "depth" : "face", "material"];
      if (isRing(table)) main.push("ring_diameter");
      return { main, optional: this.others("bars", table, main, isRing(table) ? ["spacing", "depth", "spread"] : ["ring_diameter"]) };
    });
  }

  stirrups() {
    const starter = { material: Object.keys(this.grades())[0], size: "#3", spacing: this.isUS ? "6 in" : "150 mm" };
    return this.list("stirrups", "+ Add stirrups", starter, (table) => {
      const main = [["diameter", "area"].find((key) => key in table) ?? "size", isCircle(this.beam) ? "spiral" : "legs", "spacing", "material"];
      return { main, optional: this.others("stirrups", table, main, ["legs", "spiral"]) };
    });
  }

  spacedBars(name, text) {
    const table = this.beam[name];
    const starter = { material: Object.keys(this.grades())[0], size: "#4", spacing: this.isUS ? "8 in" : "200 mm" };
    if (!isTable(table)) return this.button(`add ${name}`, text, () => (this.beam[name] = starter));
    const main = [["diameter", "area"].find((key) => key in table) ?? "size", "spacing", "material"];
    const optional = this.others(name, table, main);
    return this.entry(this.definition(name), name, table, { main, optional }, () => delete this.beam[name]);
  }

  materials() {
    const materials = this.holder("materials")(false);
    const entries = Object.entries(materials).filter(([, table]) => isTable(table)).map(([name, table]) => {
      const lead = field({ key: `name of ${name}`, label: "Name", width: "whole", entry: { description: "Bars refer to it by this name" }, value: name, set: () => {} });
      lead.addEventListener("change", (event) => this.rename(name, event.target.value.trim()));
      return this.entry(this.definition("materials"), `materials.${name}`, table, { main: ["type", "modulus", "strength"], lead: [lead] }, () => delete materials[name]);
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
      // The record of an earlier design follows the new name, or its bars would seem to have been edited.
      const chosen = beam.design?.chosen ?? {};
      const recorded = [...Object.values(chosen), ...Object.values(chosen.instead_of ?? {})].filter(isTable);
      for (const table of [...listOf(beam.bars), ...listOf(beam.stirrups), beam.side_bars ?? {}, beam.flange_bars ?? {}, beam.transverse_bars ?? {}, beam.design ?? {}, ...recorded]) {
        for (const key of ["material", "stirrup_material"]) if (table[key] === old) table[key] = name;
      }
    }
    setTimeout(() => this.edited(true)); // once the focus has moved on
  }
}
