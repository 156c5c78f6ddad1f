"use strict";
// Ties the form, the link and the engine together.

/** @type {Fields} */
const BLANK = {
  input: "",
  notation: "cltl",
  command: "sat",
  property: "",
  question: "infinite",
  k: "3",
};
const FIELD_NAMES = /** @type {(keyof Fields)[]} */ (Object.keys(BLANK));
/** After this long, a run is told that it may never end. */
const LONG_RUN_SECONDS = 3;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} called ${id}`);
}

const controls = {
  input: byId("input", HTMLTextAreaElement),
  notation: byId("notation", HTMLSelectElement),
  command: byId("command", HTMLSelectElement),
  property: byId("property", HTMLTextAreaElement),
  question: byId("question", HTMLSelectElement),
  k: byId("k", HTMLInputElement),
};
const editors = { input: new Editor(controls.input), property: new Editor(controls.property) };
const form = byId("form", HTMLFormElement);
const menu = byId("examples", HTMLSelectElement);
const lesson = byId("lesson", HTMLElement);
const stopButton = byId("stop", HTMLButtonElement);
const statusLine = byId("status", HTMLElement);
const results = byId("results", HTMLElement);
const sections = { why: byId("why", HTMLElement), walk: byId("walk", HTMLElement) };
const engine = new Engine();
let ticker = 0;

function readForm() {
  const fields = { ...BLANK };
  for (const name of FIELD_NAMES) fields[name] = controls[name].value;
  return fields;
}

/** @param {Fields} fields */
function fillForm(fields) {
  for (const name of FIELD_NAMES) {
    controls[name].value = fields[name];
    // A menu or a number field drops a value that it cannot hold.
    controls[name].value ||= BLANK[name];
  }
  offerWhatApplies();
  const example = EXAMPLES.findIndex((one) => linkTo({ ...BLANK, ...one }) === linkTo(fields));
  menu.selectedIndex = example + 1;
  lesson.textContent = EXAMPLES[example]?.lesson ?? "";
}

/**
 * @param {HTMLSelectElement} select
 * @param {string} subject
 */
function offerOptionsFor(select, subject) {
  const options = Array.from(select.options);
  for (const option of options) {
    option.hidden = option.disabled = (option.dataset.for ?? subject) !== subject;
  }
  if (options[select.selectedIndex]?.disabled) {
    select.selectedIndex = options.findIndex((option) => !option.disabled);
  }
}

function offerWhatApplies() {
  const subject = controls.notation.selectedOptions[0]?.dataset.holds ?? "formula";
  offerOptionsFor(controls.command, subject);
  offerOptionsFor(controls.question, subject);
  byId("property-field", HTMLElement).hidden = subject !== "model";
}

/** @param {Fields} fields */
function linkTo(fields) {
  const given = FIELD_NAMES.filter((name) => fields[name] !== BLANK[name]);
  return `#${new URLSearchParams(given.map((name) => [name, fields[name]]))}`;
}

function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const fields = { ...BLANK, ...(link.has("input") ? {} : EXAMPLES[0]) };
  for (const name of FIELD_NAMES) fields[name] = link.get(name) ?? fields[name];
  fillForm(fields);
  run();
}

function updateLink() {
  history.replaceState(null, "", linkTo(readForm()));
}

/** @param {string} status */
function settle(status) {
  clearInterval(ticker);
  engine.stop();
  stopButton.disabled = true;
  results.ariaBusy = "false";
  statusLine.textContent = status;
}

/** @param {Exclude<Reply, {kind: "done"}>} reply */
function show(reply) {
  switch (reply.kind) {
    case "answer":
      results.append(answerView(reply));
      break;
    case "note":
      results.append(element("p", "note", element("b", "", "Note"), `: ${reply.text}`));
      break;
    case "failure":
      results.append(failureView(reply));
      if (reply.place) editors[reply.place.field].redraw(reply.place);
      break;
    case "why":
    case "walk":
      sections[reply.kind].append(walkView(reply.html));
      sections[reply.kind].hidden = false;
      break;
  }
}

function run() {
  settle("");
  results.replaceChildren();
  results.classList.remove("stale");
  for (const section of Object.values(sections)) {
    section.querySelector(".steps")?.remove();
    section.hidden = true;
  }
  for (const editor of Object.values(editors)) editor.redraw();
  if (!form.reportValidity()) return;

  const fields = readForm();
  const started = performance.now();
  const seconds = () => (performance.now() - started) / 1000;
  const tick = () => {
    const isLong = seconds() > LONG_RUN_SECONDS && !results.querySelector(".verdict");
    const advice = isLong ? " With arithmetic, only a question up to K is sure to end." : "";
    statusLine.textContent = `Running for ${Math.floor(seconds())} s.${advice}`;
  };
  tick();
  ticker = setInterval(tick, 1000);
  stopButton.disabled = false;
  results.ariaBusy = "true";
  engine.run({ ...fields, k: Number(fields.k) }, (reply) =>
    reply.kind === "done" ? settle(`Finished in ${seconds().toFixed(2)} s.`) : show(reply),
  );
}

for (const example of EXAMPLES) menu.add(new Option(example.title));
menu.addEventListener("change", () => {
  // A new entry in the history, so that Back returns to what was typed.
  updateLink();
  history.pushState(null, "", linkTo({ ...BLANK, ...EXAMPLES[menu.selectedIndex - 1] }));
  followLink();
});
form.addEventListener("input", () => {
  menu.selectedIndex = 0;
  results.classList.add("stale");
});
controls.notation.addEventListener("change", offerWhatApplies);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  updateLink();
  run();
  results.scrollIntoView({ block: "nearest" });
});
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    form.requestSubmit();
  }
});
stopButton.addEventListener("click", () => {
  settle("Stopped.");
  if (results.querySelector(".verdict")) return;
  const meaning = "The run was stopped before it found a witness or a proof.";
  results.append(
    answerView({ name: null, verdict: "UNKNOWN", meaning, waveform: null, details: "" }),
  );
});
byId("share", HTMLButtonElement).addEventListener("click", async () => {
  updateLink();
  try {
    await navigator.clipboard.writeText(location.href);
    statusLine.textContent = "The link is copied.";
  } catch {
    statusLine.textContent = "Copy the link from the address bar.";
  }
});
addEventListener("hashchange", followLink);
followLink();
