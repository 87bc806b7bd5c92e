// The writer's texts: opening files, switching among them, keeping them, and downloading them.

import { byId, element, say } from "./dom.js";
import { upload } from "./server.js";
import { recall, recallAll, remember } from "./storage.js";
import { t } from "./words.js";

const KEPT = "Drafts are kept in this browser only. The server checks them and stores nothing.";
const NOT_KEPT =
  "This browser could not keep the draft, so a reload will lose it. Download it first.";
const SUFFIXES = { text: "txt", markdown: "md", latex: "tex", rst: "rst", html: "html" };

const chooser = byId("drafts");
// Each is stored under a name of its own, so that another tab's drafts are not overwritten.
let drafts = recallAll("draft.");
let serial = 0;

/** `rejected` holds spans of `text`, in UTF-16 units. `newline` and `bom` are the file's. */
export let draft = drafts.find(({ id }) => id === recall("current")) ?? drafts.at(-1) ?? add();

function add(fields = {}) {
  const id = `${Date.now()}-${String(serial++).padStart(4, "0")}`;
  drafts.push({ id, name: "", text: "", format: "text", rejected: [], ...fields });
  return drafts.at(-1);
}

export function keep(kept = draft) {
  const stored = remember(`draft.${kept.id}`, kept.text || kept.name ? kept : undefined);
  if (stored || kept.text) say(byId("kept"), t(stored ? KEPT : NOT_KEPT), stored ? "" : "failed");
}

export const title = ({ name, text } = draft) =>
  name || [...text.trim().split("\n")[0]].slice(0, 24).join("") || t("Untitled");

export function listDrafts() {
  chooser.replaceChildren(...drafts.map((each) => new Option(title(each), each.id)));
  chooser.value = draft.id;
  chooser.hidden = drafts.length < 2 && !draft.name;
}

function choose(chosen) {
  draft = chosen;
  drafts = drafts.filter((each) => each === draft || each.text || each.name);
  remember("current", draft.id);
  listDrafts();
  document.dispatchEvent(new Event("draftchange"));
}

/** Start a draft beside the others, which stay as they are. */
export function start(fields) {
  choose(add(fields));
  keep();
}

async function open(files) {
  const failures = [];
  const opened = [];
  for (const file of files) {
    try {
      const { text, format, encoding, bom } = await upload(file);
      const isWord = encoding === null;
      opened.push(
        add({
          name: file.name,
          savedAs: isWord ? `${stem(file.name)}.txt` : file.name,
          text: text.replace(/\r\n?/g, "\n"),
          format,
          newline: text.match(/\r\n?|\n/)?.[0],
          // The mark tells other programs that the file is now UTF-8.
          bom: bom || !(isWord || encoding === "utf-8"),
        }),
      );
      keep(opened.at(-1));
    } catch (error) {
      failures.push(error.message);
    }
  }
  say(byId("file-status"), failures.join("\n"), failures.length ? "failed" : "");
  if (opened.length) choose(opened[0]);
}

export const stem = (name) => name.replace(/\.[^.]*$/, "");

export function download(name, ...parts) {
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(URL.revokeObjectURL, 60_000, href);
}

byId("download-text").onclick = () => {
  const { savedAs, text, format, newline, bom } = draft;
  const name = savedAs ?? `text.${SUFFIXES[format]}`;
  download(name, bom ? "\ufeff" : "", text.replaceAll("\n", newline ?? "\n"));
};
chooser.onchange = () => choose(drafts.find(({ id }) => id === chooser.value));
byId("new").onclick = () => start();
byId("discard").onclick = () => {
  if (draft.text && !confirm(t("Discard “{0}”? It is kept nowhere else.", title()))) return;
  remember(`draft.${draft.id}`, undefined);
  drafts = drafts.filter((each) => each !== draft);
  choose(drafts.at(-1) ?? add());
};
byId("open").onclick = () => byId("files").click();
byId("files").onchange = ({ target }) => {
  open([...target.files]);
  target.value = "";
};

// Another tab has changed a draft. Follow it, or the next key pressed here would undo that.
window.addEventListener("storage", ({ key, newValue }) => {
  const changed = drafts.find(({ id }) => key?.endsWith(`draft.${id}`));
  if (!changed || !newValue) return;
  Object.assign(changed, JSON.parse(newValue));
  if (changed === draft) document.dispatchEvent(new Event("draftchange"));
});

// Anywhere on the page, since a browser would otherwise leave it to show the file.
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("sheet").classList.toggle("dropping", name === "dragover");
    if (name !== "drop") return;
    if (byId("check-view").hidden) location.hash = "#check";
    open([...event.dataTransfer.files]);
  });
}
