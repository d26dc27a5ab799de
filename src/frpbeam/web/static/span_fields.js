// The form's spans and supports. A support is a word or a table, and all of them together may be one phrase.

import { element } from "./dom.js";
import { field, isTable, listOf } from "./fields.js";
import { post } from "./requests.js";

const PROPERTIES = { width: "Support width", settlement: "Settlement", stiffness: "Vertical spring", rotational_stiffness: "Rotational spring", embedment: "Bars past its centre" };

export class SpanFields {
  constructor(form) {
    Object.assign(this, { form, opened: new Set(), phrase: {} });
  }

  get table() {
    return this.form.holder("beam")(false);
  }

  get spans() {
    return listOf(this.table.spans);
  }

  // As a list, though the file may give a phrase or nothing. Undefined for a phrase whose sense is not known.
  get supports() {
    const { supports } = this.table;
    if (typeof supports === "string") return this.wordsOf(supports);
    return Array.isArray(supports) ? supports : Array(this.spans.length + 1).fill("pin");
  }

  // The server knows the phrases. One stays in the file until a support or the number of spans is edited.
  wordsOf(text) {
    const asked = JSON.stringify({ text, spans: this.spans.length });
    if (this.phrase.asked !== asked) {
      const phrase = (this.phrase = { asked });
      post("page/supports", JSON.parse(asked)).then((response) => response.json()).then(({ words }) => {
        phrase.words = words ?? undefined;
        if (words && this.phrase === phrase) this.form.show(this.form.beam);
      }, () => {});
    }
    return this.phrase.words && [...this.phrase.words];
  }

  editSupports(change) {
    const { supports } = this;
    if (!supports) return;
    while (supports.length <= this.spans.length) supports.push("pin");
    change(supports);
    this.form.holder("beam")(true).supports = supports;
  }

  rows() {
    const { form, spans, supports } = this;
    const add = () => {
      if (spans.length) this.editSupports((list) => list.splice(spans.length, 0, "pin"));
      form.holder("beam")(true).spans = [...spans, spans.at(-1) ?? (form.isUS ? "20 ft" : "6 m")];
    };
    const count = spans.length && (supports ? Math.max(spans.length + 1, supports.length) : spans.length);
    return [
      !supports && this.phraseRow(),
      ...Array.from({ length: count }, (_, index) => this.row(index, supports)),
      form.button("add span", "+ Add a span", add, `beam.spans[${spans.length + 1}]`),
    ];
  }

  phraseRow() {
    const { form, table } = this;
    const set = (text) => { table.supports = text ?? ""; form.edited(); };
    const entry = { description: 'A phrase, such as "continuous"' };
    return element("div", { class: "fields span-row" },
      field({ key: "beam.supports", label: "Supports", width: "two-thirds", entry, value: table.supports, set }),
      element("div", { class: "row-buttons" }, form.button("list supports", "List them", () => (table.supports = this.supports ?? Array(this.spans.length + 1).fill("pin")))));
  }

  // A support, and the span that follows it.
  row(index, supports) {
    const { form, spans } = this;
    const key = `beam.supports[${index + 1}]`;
    const span = index < spans.length && field({
      key: `beam.spans[${index + 1}]`, label: `Span ${index + 1}`, value: spans[index], system: form.system,
      entry: { ...form.definition("beam").properties.spans.items, description: "Between support centres" },
      set: (text) => { spans[index] = text ?? ""; form.edited(); },
    });
    const remove = () => {
      this.editSupports((list) => list.splice(index, 1));
      spans.splice(index, 1);
      this.opened.clear();
    };
    const [type, ...properties] = supports ? this.supportFields(index, key, supports[index] ?? "pin") : [];
    return element("div", { class: "fields span-row support-row" }, type, span,
      element("div", { class: "row-buttons" }, supports && form.more(key, this.opened, index),
        index > 0 && index !== spans.length && form.button(`remove span ${index}`, "Remove", remove, "add span", true)),
      properties);
  }

  supportFields(index, key, support) {
    const { form } = this;
    const definition = form.schema.$defs.SupportTable;
    const table = isTable(support) ? support : { type: support };
    const after = () => this.editSupports((list) => (list[index] = Object.keys(table).some((name) => name !== "type") ? table : table.type ?? "pin"));
    const make = (name, options) => form.field(definition, `${key}.`, () => table, name, { after, ...options });
    const shown = Object.keys(PROPERTIES).filter((name) => this.opened.has(index) || name in table);
    return [make("type", { key, label: `Support ${index + 1}`, required: true }), ...shown.map((name) => make(name, { width: "half", label: PROPERTIES[name] }))];
  }
}
