"use strict";
// Shows replies. They quote the input, which may come from a link, so it is only ever set as text.

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @param {string} svg */
function waveformView(svg) {
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const alt = "The witness as a waveform. The table below has the same values.";
  const image = Object.assign(new Image(), { src, alt });
  // It shrinks to fit while it stays legible, and then scrolls.
  image.onload = () => {
    image.style.minWidth = `${0.7 * image.naturalWidth}px`;
  };
  return element("div", "waveform", image);
}

/** @param {Omit<AnswerReply, "kind">} answer */
function answerView({ name, verdict, meaning, waveform, details }) {
  const heading = element("h2", "", element("span", `verdict ${verdict.toLowerCase()}`, verdict));
  if (name) heading.append(" ", element("code", "", name));
  const view = element("article", "", heading, element("p", "meaning", meaning));
  if (waveform) view.append(waveformView(waveform));
  // The table's legend is the waveform's caption too.
  const text = waveform ? details.split("\n\n")[0] : details;
  if (text) view.append(element("pre", "details", text));
  return view;
}

/** @param {FailureReply} failure */
function failureView({ message, help, place }) {
  const field = place?.field === "property" ? " of the property" : "";
  const where = place ? `Line ${place.line}, column ${place.column}${field}` : "Error";
  const view = element("div", "failure", element("p", "", element("b", "", where), `: ${message}`));
  if (help) view.append(element("p", "", element("b", "", "Help"), `: ${help}`));
  return view;
}

/**
 * The page of `cltlb explain`, in a shadow tree that keeps its styles apart. The engine escapes
 * what it quotes; besides, this page's security policy lets no inline script run and nothing load.
 * @param {string} html
 */
function walkView(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const view = element("div", "steps");
  const fit = element("style", "", "main { padding: 0 1rem 1rem; }");
  view.attachShadow({ mode: "open" }).append(...page.querySelectorAll("head > style, main"), fit);
  return view;
}
