// The writer's texts: keeping them, switching among them, and sharing them with other tabs.

import { byId, say } from "../dom.js";
import { recall, recallAll, remember, rememberFile } from "../storage.js";
import { t } from "../words.js";

const KEPT = "Drafts are kept in this browser only. The server checks them and stores nothing.";
const NOT_KEPT =
  "This browser could not keep the draft, so a reload will lose it. Download it first.";
const PARTED =
  "This draft was changed in another tab too. Both versions are kept, in the list above.";

const chooser = byId("drafts");
const unique = () =>
  `${Date.now()}-${String(serial++).padStart(4, "0")}-${Math.random().toString(36).slice(2)}`;
let serial = 0;
// Each is stored under a name of its own, so that another tab's drafts are not overwritten.
let drafts = recallAll("draft.");
/** The drafts whose present text was typed in this tab. */
const typedHere = new WeakSet();

/** `file` names the stored original, if there is one. `version` changes whenever it is stored. */
export let draft = drafts.find(({ id }) => id === recall("current")) ?? drafts.at(-1) ?? add();

export function add(fields = {}) {
  drafts.push({ name: "", text: "", format: "text", rejected: [], ...fields, id: unique() });
  return drafts.at(-1);
}

export function keep(kept = draft) {
  const stored = recall(`draft.${kept.id}`);
  if (stored && stored.version !== kept.version && stored.text !== kept.text) part(kept, stored);
  kept.version = unique();
  kept.isUnstored = false;
  kept.isUnstored = !remember(`draft.${kept.id}`, kept.text || kept.name ? kept : undefined);
  tellKeeping();
}

export function edit(fields) {
  if (fields.text !== undefined && fields.text !== draft.text) typedHere.add(draft);
  Object.assign(draft, fields);
  keep();
  listDrafts();
}

/** Two tabs disagree. The other's text keeps the draft's place, and ours becomes a new draft. */
function part(ours, theirs) {
  ours.id = unique();
  drafts.push(theirs);
  if (ours !== draft) return;
  say(byId("file-status"), t(PARTED), "notice");
  document.dispatchEvent(new Event("draftmove"));
}

export function tellKeeping() {
  const isLost = draft.isUnstored && draft.text;
  say(byId("kept"), t(isLost ? NOT_KEPT : KEPT), isLost ? "failed" : "");
}

const title = ({ name, text }) =>
  name || [...text.trim().slice(0, 48).split("\n")[0]].slice(0, 24).join("") || t("Untitled");

export function listDrafts() {
  const titles = drafts.map(title);
  const numbered = (name, index) => {
    const earlier = titles.slice(0, index).filter((other) => other === name).length;
    return new Option(earlier ? `${name} (${earlier + 1})` : name, drafts[index].id);
  };
  chooser.replaceChildren(...titles.map(numbered));
  chooser.value = draft.id;
  chooser.hidden = drafts.length < 2 && !draft.name;
}

export const find = (id) => drafts.find((each) => each.id === id);

export function choose(chosen) {
  draft = chosen;
  drafts = drafts.filter((each) => each === draft || each.text || each.name);
  remember("current", draft.id);
  document.dispatchEvent(new Event("draftchange"));
}

/** Start a draft beside the others, which stay as they are. */
export function start(fields) {
  choose(add(fields));
  keep();
}

chooser.onchange = () => choose(find(chooser.value));
byId("new").onclick = () => start();
byId("discard").onclick = () => {
  if (draft.text && !confirm(t("Discard “{0}”? It is kept nowhere else.", title(draft)))) return;
  remember(`draft.${draft.id}`, undefined);
  drafts = drafts.filter((each) => each !== draft);
  if (draft.file && drafts.every(({ file }) => file !== draft.file)) rememberFile(draft.file);
  choose(drafts.at(-1) ?? add());
};

function onlyAddsTo(shorter, longer) {
  let head = 0;
  while (head < shorter.length && shorter[head] === longer[head]) head++;
  return shorter.length <= longer.length && longer.endsWith(shorter.slice(head));
}

// Follow another tab's change, unless that would lose something that was typed here.
window.addEventListener("storage", ({ key }) => {
  const id = key?.match(/draft\.(.*)/)?.[1];
  const [ours, theirs] = [find(id), id && recall(`draft.${id}`)];
  if (!id || (theirs && ours?.version === theirs.version)) return;
  if (!theirs) {
    if (ours === draft && typedHere.has(ours)) keep(Object.assign(ours, { id: unique() }));
    else if (ours !== draft) drafts = drafts.filter((each) => each !== ours);
  } else if (!ours) {
    drafts.push(theirs);
  } else if (typedHere.has(ours) && !onlyAddsTo(ours.text, theirs.text)) {
    keep(ours);
  } else {
    Object.assign(ours, theirs);
    if (ours === draft) document.dispatchEvent(new Event("draftchange"));
  }
  listDrafts();
});
