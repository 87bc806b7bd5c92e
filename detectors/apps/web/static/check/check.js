// The Check view: keeps the findings in step with the text, and shows the one being looked at.

import { byId, element, fail, latestOnly, say } from "../dom.js";
import { chooseCorpus, corpus, post } from "../server.js";
import { current, record, redraw } from "../state.js";
import { recall, remember } from "../storage.js";
import { domainOptions } from "../tables.js";
import { SAMPLES } from "../views/samples.js";
import { counted, messages, t } from "../words.js";
import { choose, draft, edit, find, listDrafts, start, tellKeeping } from "./drafts.js";
import { Editor } from "./editor.js";
import { downloadReport, downloadText, downloadTracked } from "./files.js";
import { describeFinding } from "./finding.js";
import { isPlaced } from "./rejections.js";

const TYPING_PAUSE_MS = 450;
const POINTER_PAUSE_MS = 160;

const view = byId("check-view");
const textarea = byId("text");
const popover = byId("popover");
const list = byId("findings");
const status = byId("check-status");
const register = byId("register");
const editor = new Editor(textarea, byId("highlights"));
const checking = latestOnly();
let typingTimer, pointerTimer, opened;
let composing = false;
// The text's script chooses the corpus, unless the writer has chosen one for this text.
let detectLanguage = true;
/** The last answer, with the question that it belongs to: {asked, notice, error}. */
let outcome = {};

export function draw(state) {
  const named = find(state.draft);
  if (named && named !== draft) return choose(named);
  record({ draft: draft.id });
  register.replaceChildren(
    ...domainOptions("Any domain").map(([key, name]) => new Option(name, key)),
  );
  register.value = recall(`register.${corpus.language}`) ?? "";
  if (register.selectedIndex < 0) register.value = "";
  register.parentNode.hidden =
    register.length < 3 || !corpus.rules.some((rule) => rule.needs_domain);
  byId("format").value = draft.format;
  byId("format").parentNode.hidden = Boolean(draft.isWord);
  byId("download-text").textContent = t(draft.isWord ? "Download corrected" : "Download text");
  byId("download-tracked").hidden = !draft.isWord;
  listDrafts();
  tellKeeping();
  const isFree =
    !view.contains(document.activeElement) && !document.activeElement.matches("select");
  if (isFree && matchMedia("(pointer: fine)").matches) textarea.focus({ preventScroll: true });
  outcome = {};
  present([]);
  check();
}

function loadDraft() {
  close();
  editor.load(draft.text, draft.rejected);
  detectLanguage = true;
}

const saveDraft = () => edit({ text: textarea.value, rejected: editor.rejected });

const question = () => ({
  text: textarea.value,
  format: draft.format,
  messages,
  language: detectLanguage && !register.value ? null : corpus.language,
  sensitivity: byId("sensitivity").value,
  domain: register.value || null,
});

const isCurrent = (asked) => JSON.stringify(asked) === JSON.stringify(question());

/** An answer counts only if its question still stands. Whatever changed that will ask again. */
function check() {
  clearTimeout(typingTimer);
  if (composing || view.hidden) return;
  const asked = question();
  checking(status, async (signal) => {
    if (!asked.text.trim()) return present([]);
    tellStatus();
    const answer = await post("check", asked, signal).catch((error) => ({ error }));
    if (signal.aborted || view.hidden || composing || !isCurrent(asked)) return;
    if (!answer.error && answer.language !== corpus.language) {
      chooseCorpus(answer.language);
      record({ language: answer.language });
      return redraw();
    }
    outcome = { asked, notice: answer.notice, error: answer.error };
    present(answer.findings?.map((finding, index) => worded(finding, index, answer)) ?? []);
  });
}

/** "No findings" is said only of the very text that was checked, and all of it. */
function tellStatus() {
  const { asked, notice, error } = outcome;
  const found = editor.findings.length ? counted(editor.findings.length, "finding") : "";
  if (!textarea.value.trim()) say(status, t("Findings appear here, with the counts behind them."));
  else if (!isCurrent(asked)) say(status, found || t("Checking…"), "busy");
  else if (error) fail(status, error);
  else if (notice) say(status, [found, notice].filter(Boolean).join("\n"), "notice");
  else say(status, found || t("No findings"));
}

const worded = (finding, index, { titles, figures }) => ({
  ...finding,
  title: titles[finding.rule],
  evidence: finding.evidence.map((item, row) => ({ ...item, figure: figures[index][row] })),
});

function withRejections() {
  const inCodePoints = (units) => [...textarea.value.slice(0, units)].length;
  const spans = editor.rejected
    .filter(isPlaced)
    .map(({ from, to }) => [from, to].map(inCodePoints));
  return { ...question(), rejected: spans };
}

function present(findings) {
  const { from } = opened ?? {};
  const hadFocus = popover.contains(document.activeElement);
  close();
  editor.show(findings);
  listFindings();
  const same = editor.findings.find((finding) => finding.from === from);
  if (same) open(same);
  if (same && hadFocus) popover.querySelector("button").focus();
}

function listFindings() {
  const focused = [...list.children].findIndex((card) => card.contains(document.activeElement));
  const cards = editor.findings.map((finding) => (finding.card ??= cardFor(finding)));
  if (cards.length !== list.children.length || cards.some((card) => !card.isConnected)) {
    list.replaceChildren(...cards);
    cards[focused]?.focus({ preventScroll: true });
  }
  tellStatus();
  const rejected = editor.rejected.filter(isPlaced).length;
  byId("restore").textContent = t("Bring back {0} rejected", rejected);
  byId("restore").hidden = !rejected;
}

const actions = {
  apply(finding, suggestion) {
    if (!editor.findings.includes(finding)) return;
    editor.replace(finding.from, finding.to, suggestion);
    check();
  },
  reject(finding) {
    editor.reject(finding);
    textarea.focus({ preventScroll: true });
    followEditor();
  },
};

function cardFor(finding) {
  const card = element("li", { className: "panel finding", tabIndex: -1 });
  card.append(...describeFinding(finding, actions));
  card.onpointerenter = () => emphasise(finding);
  card.onpointerleave = () => emphasise(opened);
  card.onclick = () => card.isConnected && expand(finding);
  // Only for the keyboard: were the cards to move as the mouse is pressed, its click would miss.
  card.addEventListener("focusin", ({ target }) => {
    if (target.matches(":focus-visible")) expand(finding);
  });
  return card;
}

function expand(finding) {
  close();
  emphasise(finding);
  for (const card of list.children) card.classList.toggle("expanded", card === finding.card);
  const besideText = getComputedStyle(list.parentNode).position === "sticky";
  if (besideText) finding.mark.scrollIntoView({ block: "nearest" });
}

function emphasise(chosen) {
  for (const finding of editor.findings) {
    for (const node of [finding.mark, finding.card])
      node.classList.toggle("active", finding === chosen);
  }
}

/** Show a finding just under its words. */
function open(finding) {
  clearTimeout(pointerTimer);
  if (!finding) return close();
  if (finding === opened) return;
  opened = finding;
  emphasise(finding);
  popover.replaceChildren(...describeFinding(finding, actions));
  popover.hidden = false;
  const frame = byId("editor").getBoundingClientRect();
  const words = [...finding.mark.getClientRects()].at(-1);
  const room = frame.width - popover.offsetWidth - 8;
  const height = popover.offsetHeight + 6;
  const above = words.bottom + height > innerHeight && words.top > height;
  popover.style.left = `${Math.max(8, Math.min(words.left - frame.left - 16, room))}px`;
  popover.style.top = `${(above ? words.top - height : words.bottom + 6) - frame.top}px`;
}

function close() {
  clearTimeout(pointerTimer);
  if (popover.contains(document.activeElement)) textarea.focus({ preventScroll: true });
  opened = undefined;
  popover.hidden = true;
  emphasise(undefined);
}

/** The pause lets the pointer cross other words on its way into the popover. */
function pointAt(finding) {
  clearTimeout(pointerTimer);
  if (finding === opened || popover.contains(document.activeElement)) return;
  pointerTimer = setTimeout(open, POINTER_PAUSE_MS, finding);
}

function step(backwards) {
  const caret = textarea.selectionStart;
  const { findings } = editor;
  const finding = backwards
    ? (findings.findLast(({ from }) => from < caret) ?? findings.at(-1))
    : (findings.find((next) => next.from >= caret && next !== opened) ?? findings[0]);
  if (!finding) return;
  textarea.focus({ preventScroll: true });
  textarea.setSelectionRange(finding.from, finding.to);
  finding.mark.scrollIntoView({ block: "nearest" });
  open(finding);
  popover.querySelector("button").focus();
}

function followEditor() {
  close();
  editor.followEdit();
  saveDraft();
  listFindings();
}

function edited() {
  if (!textarea.value) detectLanguage = true;
  followEditor();
  clearTimeout(typingTimer);
  typingTimer = setTimeout(check, TYPING_PAUSE_MS);
}

textarea.oninput = edited;
textarea.addEventListener("compositionstart", () => (composing = true));
textarea.addEventListener("compositionend", () => {
  composing = false;
  edited();
});
textarea.onclick = () => open(editor.findingAtCaret());
textarea.onkeyup = ({ key, isComposing }) => {
  if (!isComposing && /^(Arrow|Home|End|Page)/.test(key)) open(editor.findingAtCaret());
};
textarea.onpointermove = ({ pointerType, buttons, clientX, clientY }) => {
  if (pointerType === "mouse" && !buttons) pointAt(editor.findingAtPoint(clientX, clientY));
};
popover.onpointerenter = () => clearTimeout(pointerTimer);
byId("editor").onpointerleave = ({ pointerType }) => {
  if (pointerType === "mouse") pointAt(undefined);
};
document.addEventListener("pointerdown", ({ target }) => {
  if (!target.closest("#editor, dialog")) close();
});
document.addEventListener("keydown", (event) => {
  // Japanese input methods use both keys themselves.
  if (event.isComposing || view.hidden || byId("examples").open) return;
  if (event.key === "Escape") close();
  if (event.key === "F8") {
    event.preventDefault();
    step(event.shiftKey);
  }
});
byId("language").addEventListener("input", () => (detectLanguage = !textarea.value));
byId("sensitivity").onchange =
  register.onchange =
  byId("format").onchange =
    () => {
      remember("sensitivity", byId("sensitivity").value);
      remember(`register.${corpus.language}`, register.value);
      edit({ format: byId("format").value });
      check();
    };
byId("sample").onclick = () => start({ text: SAMPLES[corpus.language].text });
byId("download-text").onclick = downloadText;
byId("download-tracked").onclick = () => downloadTracked(withRejections());
byId("download-report").onclick = () => downloadReport(withRejections());
byId("restore").onclick = () => {
  editor.rejected = [];
  saveDraft();
  check();
};
document.addEventListener("draftchange", () => {
  loadDraft();
  say(byId("file-status"), "");
  if (current().view !== "check") return;
  record({ draft: draft.id });
  redraw();
});
document.addEventListener("draftmove", () => view.hidden || record({ draft: draft.id }));
byId("sensitivity").value = recall("sensitivity") ?? "default";
loadDraft();
