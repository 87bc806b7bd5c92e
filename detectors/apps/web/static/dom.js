// Building the page. Strings only ever become text nodes, so no text can turn into markup.

import { messages, number, t, translated } from "./words.js";

export const byId = (id) => document.getElementById(id);

/** A control with a `key` gets the focus back when it is drawn again. */
export function element(tag, { key, ...properties } = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  if (key) node.dataset.key = key;
  node.append(...children.filter(Boolean));
  return node;
}

export const button = (properties, ...children) =>
  element("button", { type: "button", ...properties }, ...children);

export const note = (text) => element("p", { className: "status" }, text);

export function say(status, message, state = "") {
  status.textContent = message;
  status.className = `status ${state}`;
}

/** An error's indented lines show its place. One that has no Japanese is folded away. */
export function fail(status, ...errors) {
  say(status, "", "failed");
  for (const { message } of errors) {
    const [, words, place] = message.match(/^(.*?)(\n {2}.*\n +\^)?$/s);
    const known = translated(words);
    const original = element("details", {}, element("summary", {}, t("Details")), words);
    status.append(
      element("div", {}, known ?? t("That did not work. Please check what you entered.")),
      place ? element("pre", {}, place.replaceAll("\n  ", "\n").slice(1)) : "",
      known === undefined && messages !== "en" ? original : "",
    );
  }
}

/** Name the tagger and the slice beside the fingerprint, if these answers rest on them. */
export function cite(...answers) {
  const tagger = answers.find((answer) => answer?.tagger)?.tagger;
  const { slice, slice_digest } = answers.find((answer) => answer?.slice) ?? {};
  if (tagger) byId("tagger").textContent = t("tagger {0}", tagger);
  if (slice) byId("slice").textContent = t("slice {0} (digest {1})", slice, slice_digest);
}

export function track(share) {
  const fill = element("span");
  fill.style.width = share ? `max(2px, ${100 * share}%)` : "0";
  return element("span", { className: "track" }, fill);
}

/** Rows of a bar chart, from {label, value, shown, note, chosen, onclick}. Null is unknown. */
export function bars(rows, lang) {
  const largest = Math.max(...rows.map((row) => row.value ?? 0)) || 1;
  return rows.map(({ label, value, shown, note, chosen, onclick }) => {
    const control = { onclick, key: `bar ${label}`, ariaPressed: chosen?.toString() ?? null };
    return (onclick ? button : element.bind(null, "div"))(
      { className: chosen ? "bar chosen" : "bar", ...(onclick && control) },
      element("span", { className: "label", lang }, label, note && element("small", {}, note)),
      track(value / largest),
      element(
        "span",
        { className: "value" },
        shown || (value === null ? t("unknown") : number(value)),
      ),
    );
  });
}

export const chart = (rows, lang = "", className = "") =>
  element("div", { className: `bars ${className}` }, ...bars(rows, lang));

/** Returns a function that starts a task, and aborts the one that it started before. */
export function latestOnly() {
  let controller;
  return async (status, task) => {
    controller?.abort();
    const { signal } = (controller = new AbortController());
    try {
      await task(signal);
    } catch (error) {
      if (!signal.aborted) fail(status, error);
    }
  };
}

export function download(name, ...parts) {
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(URL.revokeObjectURL, 60_000, href);
}
