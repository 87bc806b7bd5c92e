// All that a view shows follows from its address, so Back and a bookmark bring all of it back.
// A control only ever changes the address, and the view is then drawn from that.

import { corpus } from "./server.js";

const TYPING_PAUSE_MS = 250;
let typingTimer, typed;

/** The view, and each field that is not at its default. */
export function current() {
  const [view, ...rest] = location.hash.slice(1).split("?");
  return { ...Object.fromEntries(new URLSearchParams(rest.join("?"))), view: view || "check" };
}

export function address({ view, ...fields }) {
  const given = Object.entries({ language: corpus.language, ...fields });
  return `#${view}?${new URLSearchParams(given.filter(([, value]) => value))}`;
}

/** The part of the corpus that a state asks about. It goes along to other views. */
export const scope = ({ domain, where }) => ({ domain, where });

export const redraw = () => document.dispatchEvent(new Event("statechange"));

/** `marks` are kept with the entry in the history, where no other site's link can set them. */
export function go(state, marks = {}) {
  keepTyping();
  const target = address(state);
  const isSameStep =
    target === location.hash || (history.state?.typing && state.view === current().view);
  history[isSameStep ? "replaceState" : "pushState"](marks, "", target);
  redraw();
}

export function change(fields, marks) {
  keepTyping();
  go({ ...current(), ...fields }, marks);
}

/** Record what the view shows already, without a step in the history. */
export const record = (fields) =>
  history.replaceState(history.state, "", address({ ...current(), ...fields }));

/** Typing is one step. Browsers limit how often the address may change, so it waits for a pause. */
export function type(fields) {
  typed = { ...current(), ...typed, ...fields };
  clearTimeout(typingTimer);
  if (history.state?.typing) typingTimer = setTimeout(keepTyping, TYPING_PAUSE_MS);
  else keepTyping();
}

function keepTyping() {
  clearTimeout(typingTimer);
  if (!typed) return;
  history[history.state?.typing ? "replaceState" : "pushState"](
    { typing: true },
    "",
    address(typed),
  );
  typed = undefined;
}

document.addEventListener("focusout", keepTyping);
window.addEventListener("beforeunload", keepTyping);
window.addEventListener("popstate", () => {
  clearTimeout(typingTimer);
  typed = undefined;
  redraw();
});
