// The form's section: the keys of its shape, a polygon's corners, and what changes with the shape.

import { element } from "./dom.js";
import { NUMBER_AND_UNIT, isTable, listOf, textBox, withUnit } from "./fields.js";

// Sizes to start from, in mm. In US units, each 25 mm becomes an inch.
const STARTERS = {
  rectangle: { width: 300, height: 600 },
  tee: { width: 300, height: 600, flange_width: 1200, flange_thickness: 125 },
  "inverted-tee": { width: 300, height: 600, flange_width: 700, flange_thickness: 200 },
  i: { width: 200, height: 900, flange_width: 600, flange_thickness: 150, bottom_flange_width: 500, bottom_flange_thickness: 200 },
  box: { width: 900, height: 750, web_thickness: 175, flange_thickness: 150 },
  circle: { diameter: 600 },
  polygon: { outline: [[-250, 0], [250, 0], [250, 125], [150, 200], [150, 600], [-150, 600], [-150, 200], [-250, 125]] },
};
const HOLE = [[-50, 250], [50, 250], [50, 400], [-50, 400]];
const ON_ONE_WEB = ["rectangle", "tee", "inverted-tee"]; // these keep their width and height
const ROUND = ["circle", "circular", "round"];

export const isCircle = (beam) => ROUND.includes(String(beam.section?.shape).toLowerCase());
export const isRing = (bars) => bars?.face === "ring" || (isTable(bars) && "ring_diameter" in bars);

export class SectionFields {
  constructor(form) {
    Object.assign(this, { form, setAside: new WeakMap() });
  }

  get section() {
    return this.form.holder("section")(false);
  }

  get unit() {
    return this.form.isUS ? "in" : "mm";
  }

  sized(millimetres) {
    if (Array.isArray(millimetres)) return millimetres.map((each) => this.sized(each));
    return `${this.form.isUS ? millimetres / 25 : millimetres} ${this.unit}`;
  }

  // A key of another shape is shown while the file has it, so that it can be cleared.
  rows() {
    const { form, section } = this;
    const definition = form.definition("section");
    const shape = String(section.shape ?? "rectangle").toLowerCase();
    const own = form.choices.shapes[shape] ?? [];
    const keys = Object.keys(definition.properties).filter((key) => key !== "shape" && (key === "cover" || own.includes(key) || key in section));
    const make = (key, options) => form.field(definition, "section.", form.holder("section"), key, options);
    const loops = { outline: () => [this.outline(definition)], holes: () => this.holes() };
    return element("div", { class: "fields" }, make("shape", { redraws: true, after: () => this.reshape(shape) }),
      keys.filter((key) => !loops[key]).map((key) => make(key)), keys.flatMap((key) => loops[key]?.() ?? []));
  }

  outline(definition) {
    const set = (corners) => (this.section.outline = corners);
    return this.loop("section.outline", "Outline", this.section.outline, set, definition.properties.outline.description);
  }

  holes() {
    const { form, section } = this;
    const holes = listOf(section.holes);
    const rows = holes.flatMap((hole, index) => {
      const key = `section.holes[${index + 1}]`;
      const remove = () => (holes.length > 1 ? holes.splice(index, 1) : delete section.holes);
      return [
        this.loop(key, `Hole ${index + 1}`, hole, (corners) => (holes[index] = corners), "Corners of the hole, in order"),
        element("div", { class: "whole" }, form.button(`remove ${key}`, "Remove this hole", remove, "add section.holes", true)),
      ];
    });
    const add = () => (section.holes = [...holes, this.sized(HOLE)]);
    return [...rows, element("div", { class: "whole", "data-owns": "section.holes" }, form.button("add section.holes", "+ Add a hole", add))];
  }

  // One corner on each line. A bare number takes the unit in the label.
  loop(key, name, corners, set, description) {
    const lines = listOf(corners).map((corner) => [corner].flat().map(String));
    const parts = lines.flat().map((text) => NUMBER_AND_UNIT.exec(text));
    const shared = parts.every((part) => part && part[2] === parts[0][2]) && parts[0]?.[2];
    const unit = shared || this.unit;
    const shown = (text) => (shared ? NUMBER_AND_UNIT.exec(text)[1] : text);
    const value = lines.map((line) => line.map(shown).join(line.join().split(",").length > line.length ? "; " : ", ")).join("\n");
    const read = (text) => {
      set(text.split("\n").filter((line) => line.trim()).map((line) => cornerOf(line).map((part) => withUnit(part, unit))));
      this.form.edited();
    };
    return textBox({ key, label: `${name}: across, depth from the top (${unit}); one corner a line`, description, value, set: read });
  }

  // What the last shape had is set aside, and comes back with that shape.
  reshape(last) {
    const { beam } = this.form;
    const { shape, cover, ...sizes } = this.section;
    const aside = this.setAside.get(beam) ?? {};
    this.setAside.set(beam, Object.assign(aside, { [last]: sizes }));
    const starter = Object.fromEntries(Object.entries(STARTERS[shape] ?? {}).map(([key, size]) => [key, this.sized(size)]));
    const keepsWeb = [last, shape].every((each) => ON_ONE_WEB.includes(each));
    const kept = Object.entries(sizes).filter(([key]) => keepsWeb && ["width", "height"].includes(key));
    beam.section = { shape, ...(aside[shape] ?? starter), ...Object.fromEntries(kept), ...(cover === undefined ? {} : { cover }) };
    if (ROUND.includes(last) !== isCircle(beam)) this.recage(aside);
  }

  // A circle has a ring of bars and hoops; any other shape has rows.
  recage(aside) {
    const { beam } = this.form;
    const { bars, stirrups } = beam;
    const cage = aside.cage ?? this.newCage(listOf(bars), listOf(stirrups));
    aside.cage = { bars, stirrups };
    for (const [name, entries] of Object.entries(cage)) {
      if (entries?.length) beam[name] = entries;
      else delete beam[name];
    }
  }

  newCage(bars, stirrups) {
    const { beam } = this.form;
    const material = bars[0]?.material ?? Object.keys(this.form.grades())[0];
    const rows = [{ material, count: 4, size: "#6", face: "bottom" }, { material, count: 2, size: "#6", face: "top" }];
    beam.section.cover ??= this.sized(50);
    return {
      bars: isCircle(beam) ? [{ material, count: 12, size: "#6", face: "ring" }] : rows,
      stirrups: stirrups.filter(isTable).map(({ legs, spiral, ...others }) => others),
    };
  }
}

// "400, 0", "400 0", "40,5; 0", "16 in 0 in", or two cells of a spreadsheet. The server refuses anything else.
function cornerOf(line) {
  const text = line.trim();
  const partings = [/\s*[;\t]\s*/, /\s*,\s+/, /\s+(?=[+-]?[\d.])/, /,/];
  return partings.map((parting) => text.split(parting)).find((parts) => parts.length > 1) ?? [text];
}
