// A plain textarea over a copy of its text that carries the highlights. Typing, undo, input
// methods and screen readers all meet the browser's own control.

import { element } from "../dom.js";
import { afterEdit, rejection } from "./rejections.js";

export class Editor {
  /** In order, each with `from` and `to` in UTF-16 units, and its `mark` element. */
  findings = [];
  rejected = [];
  #drawn = "";

  constructor(textarea, highlights) {
    this.textarea = textarea;
    this.highlights = highlights;
  }

  /** Start on another text. */
  load(text, rejected) {
    this.textarea.value = text;
    this.rejected = rejected;
    this.show([]);
  }

  /** Highlight findings in the present text. The server counts code points. */
  show(findings) {
    const units = [0];
    for (const character of this.textarea.value) units.push(units.at(-1) + character.length);
    this.findings = findings
      .map((finding) => ({ ...finding, from: units[finding.start], to: units[finding.end] }))
      .filter(({ from, to }) => !this.rejected.some((span) => span.from === from && span.to === to))
      // A finding may enclose a footnote, and the footnote have one of its own.
      .filter(({ from }, index, all) => !index || all[index - 1].to <= from);
    this.#draw();
  }

  reject(finding) {
    this.rejected.push(rejection(this.textarea.value, finding));
    this.findings = this.findings.filter((other) => other !== finding);
  }

  /** After an edit, move the findings that it left whole and drop the others. */
  followEdit() {
    const [before, after] = [this.#drawn, this.textarea.value];
    const shorter = Math.min(before.length, after.length);
    let head = 0;
    let tail = 0;
    // Where letters repeat, only the caret tells which of them were added or removed.
    const growth = after.length - before.length;
    const latestStart = Math.min(shorter, this.textarea.selectionEnd - Math.max(growth, 0));
    while (head < latestStart && before[head] === after[head]) head++;
    while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const editEnd = before.length - tail;
    const isWhole = ({ from, to }) => to < head || from > editEnd || before === after;
    this.findings = this.findings.filter(isWhole);
    if (before !== after) {
      this.rejected = afterEdit(this.rejected, after, { start: head, end: editEnd, growth });
    }
    for (const finding of this.findings.filter(({ from }) => from >= editEnd)) {
      finding.from += growth;
      finding.to += growth;
    }
    this.#draw();
  }

  replace(from, to, text) {
    this.textarea.focus({ preventScroll: true });
    this.textarea.setSelectionRange(from, to);
    // Only execCommand leaves an entry in the undo history.
    if (document.execCommand("insertText", false, text)) return;
    this.textarea.setRangeText(text, from, to, "end");
    this.textarea.dispatchEvent(new Event("input"));
  }

  findingAtCaret() {
    const { selectionStart, selectionEnd } = this.textarea;
    return this.findings.find(({ from, to }) => from <= selectionStart && selectionEnd <= to);
  }

  findingAtPoint(x, y) {
    const under = document.elementsFromPoint(x, y);
    return this.findings.find(({ mark }) => under.includes(mark));
  }

  #draw() {
    const text = (this.#drawn = this.textarea.value);
    const pieces = document.createDocumentFragment();
    let position = 0;
    for (const finding of this.findings) {
      finding.mark = element("mark", {}, text.slice(finding.from, finding.to));
      pieces.append(text.slice(position, finding.from), finding.mark);
      position = finding.to;
    }
    // A final newline takes up a line only if something follows it.
    pieces.append(`${text.slice(position)}\n`);
    this.highlights.replaceChildren(pieces);
  }
}
