// The page's state is one beam document, and the text of the file that it came from.

import { DesignPanel } from "./design_panel.js";
import { byId, download, element } from "./dom.js";
import { Form } from "./form.js";
import { get, post } from "./requests.js";
import { Results } from "./results.js";

const STORE = "frpbeam-work";
const [schema, choices, { examples }] = await Promise.all(["api/schema", "page/choices", "api/examples"].map(get));
const form = new Form(schema, choices, edited);
const results = new Results((problems) => form.showProblems(problems));
const designs = new DesignPanel((document, isAlternative) => replaceWork({ ...work, document }, !isAlternative));
const earlier = [];
let work;

function edited() {
  try {
    localStorage.setItem(STORE, JSON.stringify(work));
  } catch {
    // storage is full or switched off; Save still works
  }
  say(designs.isSearching ? "The beam changed, so its design was stopped." : "");
  designs.close();
  results.refresh(work.document);
}

function replaceWork(next, canUndo = true) {
  if (work && canUndo) earlier.push(work);
  byId("undo").disabled = !earlier.length;
  work = structuredClone(next);
  form.show(work.document);
  results.open(work.document);
  edited();
}

function say(text) {
  Object.assign(byId("message"), { textContent: text, hidden: !text });
}

const fileName = () => work.name ?? (String(work.document.name ?? "").replace(/[^\p{L}\p{N}-]+/gu, "-") || "beam");

// A slow action leaves the rest of the page usable.
function action(id, run, event = "click") {
  const control = byId(id);
  control.addEventListener(event, async () => {
    if (control.ariaBusy === "true") return;
    control.ariaBusy = "true";
    try {
      await run(control);
    } catch (error) {
      say(error.message);
    } finally {
      control.ariaBusy = "false";
    }
  });
}

action("open", () => byId("file").click());
action("undo", () => replaceWork(earlier.pop(), false));
action("examples", (select) => {
  if (select.value) replaceWork({ ...examples[select.value], name: select.value });
  select.value = "";
}, "change");
action("file", async (input) => {
  const [file] = input.files;
  const opened = await post("api/open", file).finally(() => (input.value = "")).then((response) => response.json());
  replaceWork({ ...opened, name: file.name.replace(/\.\w+$/, "") });
  say(opened.warnings.join("\n"));
}, "change");
action("save", async () => download(await (await post("api/save", work)).blob(), `${fileName()}.toml`));
action("report", async () => {
  const kind = results.active;
  download(await (await post(`api/report?of=${kind}&${results.query}`, work.document)).blob(), `${fileName()}-${kind}.pdf`);
});
action("short-report", async () => download(await (await post("api/report?short=true", work.document)).blob(), `${fileName()}-check-short.pdf`));
for (const format of ["dxf", "pdf", "xlsx"]) {
  const name = () => `${fileName()}-${format === "xlsx" ? "schedule" : "drawing"}.${format}`;
  action(`detail-${format}`, async () => download(await (await post(`api/detail?format=${format}`, work.document)).blob(), name()));
}
action("design", () => {
  say("");
  return designs.run(work.document, byId("least-depth").checked);
});

function storedWork() {
  try {
    const stored = JSON.parse(localStorage.getItem(STORE));
    return stored?.document && stored;
  } catch {
    return null;
  }
}

byId("examples").append(...Object.entries(examples).map(([value, { document }]) => element("option", { value }, document.name)));
replaceWork(storedWork() ?? { ...examples["floor-beam"], name: "floor-beam" });
