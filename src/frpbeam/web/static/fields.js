// One input for one key of the beam file, built from its entry in the JSON Schema.

import { element } from "./dom.js";

const BARE_NUMBER = /^[+-]?[\d.,]+(e[+-]?\d+)?$/i;
export const NUMBER_AND_UNIT = /^([+-]?[\d.,]+(?:e[+-]?\d+)?)\s*([a-zµ][^\s\d]*(?:\d?|\s[a-z]+))$/i;
let count = 0;

export const isTable = (value) => value && typeof value === "object" && !Array.isArray(value);
export const listOf = (value) => (Array.isArray(value) ? value : []);
export const withUnit = (text, unit) => (BARE_NUMBER.test(text) ? `${text} ${unit}` : text);

// `key` is the name that the server gives in an error. `set` takes undefined to remove the key.
export function field({ key, label, entry, value, set, system, options, width = "", required = false }) {
  const id = `field-${++count}`;
  const attributes = { id, "data-key": key, "aria-describedby": `${id}-help` };
  const listed = entry.anyOf?.[0].enum;
  options ??= entry.type === "boolean" ? { true: "yes", false: "no" } : listed && Object.fromEntries(listed.map((o) => [o, o]));
  const make = entry.type === "array" ? words : typed;
  const parts = options ? [choice(attributes, entry, options, value, set, required)] : make(attributes, entry, value, set, system);
  return labelled({ id, key, label, description: entry.description, width }, parts);
}

// Several lines of text.
export function textBox({ key, label, description, value, set }) {
  const id = `field-${++count}`;
  const rows = Math.min(value.split("\n").length + 1, 14);
  const area = element("textarea", { id, rows, "data-key": key, "aria-describedby": `${id}-help`, spellcheck: "false", oninput: () => set(area.value) }, value);
  return labelled({ id, key, label, description, width: "whole lines" }, area);
}

function labelled({ id, key, label, description, width }, parts) {
  return element(
    "div",
    { class: `field ${width}`, "data-owns": key },
    element("label", { for: id, title: description }, label),
    element("div", { class: "box" }, parts),
    element("div", { class: "help", id: `${id}-help` }, description ?? label),
  );
}

function choice(attributes, entry, options, value, set, required) {
  const shown = String(value ?? entry.default ?? "");
  const match = Object.keys(options).find((option) => option.toLowerCase() === shown.toLowerCase()) ?? shown;
  const listed = { ...(required || entry.default !== undefined ? {} : { "": "" }), ...options };
  listed[match] ??= Array.isArray(value) ? "the file's own" : match;
  const select = element("select", attributes, Object.entries(listed).map(([option, text]) => element("option", { value: option }, text)));
  select.value = match;
  select.addEventListener("change", () => {
    if (Array.isArray(value) && select.value === match) set(value);
    else set(entry.type === "boolean" ? select.value === "true" : select.value || undefined);
  });
  return select;
}

// A list, typed with commas between its words.
function words(attributes, entry, value, set) {
  const input = element("input", { ...attributes, type: "text", spellcheck: "false", placeholder: "the usual ones", value: [value ?? []].flat().join(", ") });
  input.addEventListener("input", () => {
    const list = input.value.split(/[,;]/).map((word) => word.trim()).filter(Boolean);
    set(list.length ? list : undefined);
  });
  return [input];
}

// A bare number takes the unit shown beside it; typing a unit changes that unit.
function typed(attributes, entry, value, set, system) {
  const usual = entry["x-units"]?.[system];
  const isNumber = entry.type === "integer" || Array.isArray(entry.type);
  const input = element("input", { ...attributes, type: "text", spellcheck: "false", placeholder: entry.default });
  const hints = entry.examples && element("datalist", { id: `${attributes.id}-hints` }, entry.examples.map((value) => element("option", { value })));
  if (hints) input.setAttribute("list", hints.id);
  const unit = element("span", {}, usual);
  const show = (text, isFromFile) => {
    const parts = usual && NUMBER_AND_UNIT.exec(text);
    input.value = parts ? parts[1] : text;
    if (parts) unit.textContent = parts[2];
    else if (usual && text && (isFromFile || !BARE_NUMBER.test(text))) unit.textContent = "";
  };
  show(String(value ?? ""), true);
  input.addEventListener("input", () => {
    const text = usual || isNumber ? input.value.trim() : input.value;
    if (!text) set(undefined);
    else if (usual && BARE_NUMBER.test(text)) set(`${text} ${(unit.textContent ||= usual)}`);
    else set(isNumber && Number.isFinite(Number(text)) ? Number(text) : text);
  });
  input.addEventListener("change", () => usual && show(input.value.trim(), false));
  return [input, usual && unit, hints];
}
