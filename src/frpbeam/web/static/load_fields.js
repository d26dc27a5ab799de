// The form's loads, vehicles, combinations and sustained shares.

import { element } from "./dom.js";
import { field, isTable, listOf } from "./fields.js";

const EXTENT = ["span", "from", "to"];
// Each kind of load: its name in the form, and the keys that it may have beside its value.
const KINDS = {
  uniform: ["line", ["uniform_end", ...EXTENT]],
  pressure: ["pressure", ["pressure_end", "tributary_width", ...EXTENT]],
  point: ["point", ["at"]],
  moment: ["moment", ["at"]],
};
const USUAL = {
  SI: { uniform: "5 kN/m", pressure: "2.5 kPa", point: "20 kN", moment: "10 kN·m", at: "1 m", axle: "100 kN", gap: "3 m" },
  US: { uniform: "0.5 kip/ft", pressure: "50 psf", point: "5 kip", moment: "10 kip·ft", at: "3 ft", axle: "20 kip", gap: "10 ft" },
};
const OWN_AXLES = "own axles";

export function loadFields(form) {
  const selfWeight = element("div", { class: "fields span-row" }, form.field(form.definition("beam"), "beam.", form.holder("beam"), "self_weight"));
  const starter = { case: "live", uniform: USUAL[form.system].uniform };
  return [selfWeight, ...form.list("loads", "+ Add a load", starter, (table, key) => describeLoad(form, table, key))];
}

function describeLoad(form, table, key) {
  const usual = USUAL[form.system];
  const kind = Object.keys(KINDS).find((name) => name in table) ?? ("at" in table ? "point" : "uniform");
  const ofAnyKind = new Set(Object.entries(KINDS).flatMap(([name, [, keys]]) => [name, ...keys]));
  const set = (chosen) => {
    const [, kept] = KINDS[chosen];
    for (const name of ofAnyKind) if (!kept.includes(name)) delete table[name];
    table[chosen] = usual[chosen];
    if (kept.includes("at")) table.at ??= usual.at;
    form.edited(true);
  };
  const options = Object.fromEntries(Object.entries(KINDS).map(([name, [words]]) => [name, words]));
  const lead = field({ key: `${key} kind`, label: "Kind", entry: { description: "Per length, per area, or at one place" }, options, value: kind, set, required: true });
  const [, own] = KINDS[kind];
  const main = ["case", kind, ...own.filter((name) => name === "at")];
  const strays = [...ofAnyKind].filter((name) => name in table);
  return { main, optional: [...new Set([...own, "alternative", ...strays])].filter((name) => !main.includes(name)), lead: [lead] };
}

export function vehicleFields(form) {
  return form.list("vehicles", "+ Add a vehicle", { standard: "hl-93" }, (table, key) => {
    const { axle, gap } = USUAL[form.system];
    const entry = form.definition("vehicles").properties.standard;
    const set = (chosen) => {
      for (const name of ["standard", "axles", "gaps"]) delete table[name];
      Object.assign(table, chosen === OWN_AXLES ? { axles: [axle, axle], gaps: [gap] } : { standard: chosen });
      form.edited(true);
    };
    const options = Object.fromEntries([...entry.anyOf[0].enum, OWN_AXLES].map((name) => [name, name]));
    const lead = field({ key: `${key}.standard`, label: "Vehicle", entry, options, value: table.standard ?? OWN_AXLES, set, required: true });
    const tail = "axles" in table || !("standard" in table) ? axleRows(form, table, key) : [];
    return { main: ["share", "name"], optional: ["lane", "dynamic_allowance"], lead: [lead], tail };
  });
}

// Each axle after the first has the gap that leads to it.
function axleRows(form, table, key) {
  const { properties } = form.definition("vehicles");
  const axles = listOf(table.axles);
  const item = (name, index, label) => field({
    key: `${key}.${name}[${index + 1}]`, label, value: listOf(table[name])[index], system: form.system,
    entry: { ...properties[name].items, description: properties[name].description },
    set: (text) => {
      const values = (table[name] = listOf(table[name]));
      while (values.length < index) values.push("");
      values[index] = text ?? "";
      form.edited();
    },
  });
  const remove = (index) => () => {
    axles.splice(index, 1);
    listOf(table.gaps).splice(index - 1, 1);
  };
  const add = () => {
    const { axle, gap } = USUAL[form.system];
    if (axles.length) table.gaps = [...listOf(table.gaps), listOf(table.gaps).at(-1) ?? gap];
    table.axles = [...axles, axles.at(-1) ?? axle];
  };
  const rows = axles.map((_, index) => element("div", { class: "fields whole" },
    item("axles", index, `Axle ${index + 1}`),
    index > 0 && item("gaps", index - 1, `Gap from ${index}`),
    index > 0 && element("div", { class: "row-buttons" }, form.button(`remove ${key}.axles[${index + 1}]`, "Remove", remove(index), `add ${key}.axles`, true))));
  return [...rows, element("div", { class: "whole" }, form.button(`add ${key}.axles`, "+ Add an axle", add, `${key}.axles[${axles.length + 1}]`))];
}

// A case that a combination leaves out takes 0, so those of the file's loads are always shown.
export function combinationFields(form) {
  const definition = form.schema.$defs.CombinationTable;
  const used = new Set(["dead", "live", ...listOf(form.beam.loads).map((load) => load?.case)]);
  const cases = Object.keys(definition.properties);
  const describe = () => ({ main: cases.filter((name) => used.has(name)), optional: cases.filter((name) => !used.has(name)) });
  const list = (name, title, text) => element("div", { "data-owns": `check.${name}` }, element("p", { class: "caption" }, title),
    form.list(name, text, { dead: 1.2, live: 1.6 }, describe, { within: "check", definition }));
  return [
    list("extra_combinations", "As well as the code's", "+ Add a combination"),
    list("combinations", "Instead of the code's", "+ Add a replacement"),
  ];
}

export function shareFields(form) {
  const definition = form.schema.$defs.SharesTable;
  const holder = (create) => {
    const check = form.holder("check")(create);
    return isTable(check.sustained_shares) ? check.sustained_shares : create ? (check.sustained_shares = {}) : {};
  };
  const after = (shares) => Object.keys(shares).length || delete form.beam.check.sustained_shares;
  return element("div", { "data-owns": "check.sustained_shares" }, element("p", { class: "caption" }, "Sustained shares of the other cases"),
    element("div", { class: "fields" }, Object.keys(definition.properties).map((name) => form.field(definition, "check.sustained_shares.", holder, name, { after }))));
}
