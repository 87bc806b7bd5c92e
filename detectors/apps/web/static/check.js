// The Check view: keeps the findings in step with the text, and shows the one being looked at.

import { byId, element, say } from "./dom.js";
import { download, draft, keep, listDrafts, start, stem } from "./drafts.js";
import { Editor } from "./editor.js";
import { describeFinding } from "./finding.js";
import { SAMPLES } from "./samples.js";
import { chooseCorpus, corpus, post } from "./server.js";
import { recall, remember } from "./storage.js";
import { counted, messages, t } from "./words.js";

const TYPING_PAUSE_MS = 450;
const POINTER_PAUSE_MS = 160;

const view = byId("check-view");
const textarea = byId("text");
const popover = byId("popover");
const list = byId("findings");
const status = byId("check-status");
const editor = new Editor(textarea, byId("highlights"));
let typingTimer, pointerTimer, opened;
let checking = false;
let composing = false;
// The text's script chooses the corpus, unless the writer has chosen one for this text.
let detectLanguage = true;

export function show() {
  if (matchMedia("(pointer: fine)").matches) textarea.focus({ preventScroll: true });
  check();
}

export function reset() {
  const register = byId("register");
  register.value = recall(`register.${corpus.language}`) ?? "";
  if (register.selectedIndex < 0) register.value = "";
  keep();
  listDrafts();
  present([]);
  check();
}

function loadDraft() {
  close();
  editor.load(draft.text, draft.rejected);
  byId("format").value = draft.format;
  detectLanguage = true;
}

function saveDraft() {
  Object.assign(draft, { text: textarea.value, rejected: editor.rejected });
  keep();
  if (!draft.name) listDrafts();
}

const question = () => ({
  text: textarea.value,
  format: draft.format,
  messages,
  language: detectLanguage && !byId("register").value ? null : corpus.language,
  sensitivity: byId("sensitivity").value,
  domain: byId("register").value || null,
});

/** One request at a time. If the question has changed by the time it is answered, ask again. */
async function check() {
  clearTimeout(typingTimer);
  if (checking || composing || view.hidden) return;
  const asked = question();
  if (!asked.text.trim()) return present([]);
  checking = true;
  status.classList.add("busy");
  const answer = await post("check", asked)
    .then((response) => response.json())
    .catch((error) => ({ error }));
  checking = false;
  if (view.hidden) return;
  if (composing || JSON.stringify(asked) !== JSON.stringify(question())) return check();
  if (answer.error) {
    present([]);
    say(status, answer.error.message, "failed");
  } else if (answer.language !== corpus.language) {
    chooseCorpus(answer.language);
  } else {
    present(answer.findings.map((finding, index) => worded(finding, index, answer)));
    if (answer.notice) say(status, answer.notice);
  }
}

const worded = (finding, index, { titles, figures }) => ({
  ...finding,
  title: titles[finding.rule],
  evidence: finding.evidence.map((item, row) => ({ ...item, figure: figures[index][row] })),
});

async function downloadReport() {
  const inCodePoints = (units) => [...textarea.value.slice(0, units)].length;
  const rejected = editor.rejected.map(({ from, to }) => [inCodePoints(from), inCodePoints(to)]);
  const name = draft.name || t("Untitled");
  try {
    const response = await post("report", { ...question(), name, rejected });
    download(`${stem(name)}-report.html`, await response.blob());
  } catch (error) {
    say(status, error.message, "failed");
  }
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
  list.replaceChildren(...cards);
  cards[focused]?.focus({ preventScroll: true });
  const summary = cards.length ? counted(cards.length, "finding") : t("No findings");
  say(
    status,
    textarea.value.trim() ? summary : t("Findings appear here, with the counts behind them."),
  );
  byId("restore").textContent = t("Bring back {0} rejected", editor.rejected.length);
  byId("restore").hidden = !editor.rejected.length;
}

const actions = {
  apply(finding, suggestion) {
    editor.replace(finding.from, finding.to, suggestion);
    check();
  },
  reject(finding) {
    editor.reject(finding);
    textarea.focus({ preventScroll: true });
    redraw();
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

function redraw() {
  close();
  editor.followEdit();
  saveDraft();
  if (editor.findings.length !== list.children.length) listFindings();
}

function edited() {
  redraw();
  if (!textarea.value) detectLanguage = true;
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
byId("sensitivity").onchange = byId("register").onchange = byId("format").onchange = () => {
  remember("sensitivity", byId("sensitivity").value);
  remember(`register.${corpus.language}`, byId("register").value);
  draft.format = byId("format").value;
  keep();
  check();
};
byId("sample").onclick = () => start({ text: SAMPLES[corpus.language].text });
byId("download-report").onclick = downloadReport;
byId("restore").onclick = () => {
  editor.rejected = [];
  saveDraft();
  check();
};
document.addEventListener("draftchange", () => {
  loadDraft();
  if (corpus) reset();
});
byId("sensitivity").value = recall("sensitivity") ?? "default";
loadDraft();
