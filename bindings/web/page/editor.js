"use strict";
// A text area with line numbers, in which an error can be marked. A copy of the text lies behind
// it, invisible but for the numbers and the mark, and gives the area its height.

class Editor {
  #area;
  #backdrop = document.createElement("div");

  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.#area = area;
    this.#backdrop.className = "backdrop";
    this.#backdrop.ariaHidden = "true";
    area.before(this.#backdrop);
    area.addEventListener("input", () => this.redraw());
  }

  /** @param {Place} [error] */
  redraw(error) {
    const lines = document.createDocumentFragment();
    this.#area.value.split("\n").forEach((text, index) => {
      const line = lines.appendChild(document.createElement("div"));
      line.append(...(error?.line === index + 1 ? Editor.#marked(text, error) : [text]));
    });
    this.#backdrop.replaceChildren(lines);
    this.#area.ariaInvalid = String(error !== undefined);
    this.#backdrop.querySelector("mark")?.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {string} text
   * @param {Place} error
   */
  static #marked(text, { column, width }) {
    const characters = Array.from(text);
    const [start, end] = [column - 1, column - 1 + Math.max(width, 1)];
    const mark = document.createElement("mark");
    mark.textContent = characters.slice(start, end).join("") || " ";
    return [characters.slice(0, start).join(""), mark, characters.slice(end).join("")];
  }
}
