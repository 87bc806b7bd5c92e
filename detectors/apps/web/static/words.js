// The page's words and numbers, in English or Japanese. The server translates the findings.

import { LABELS, TERMS } from "./words/labels.js";
import { REMARKS } from "./words/remarks.js";

export let messages = "en";

const filled = (template, values) =>
  template.replace(/\{(\d)\}/g, (whole, index) => values[index] ?? whole);

export function t(english, ...values) {
  const known = messages === "ja" && Object.hasOwn(LABELS, english);
  return filled(known ? LABELS[english] : english, values);
}

/** An error or a remark of the server's. Undefined if it has no translation. */
export function translated(english) {
  if (messages === "en") return english;
  for (const [pattern, japanese] of REMARKS) {
    const found = english.match(pattern);
    if (!found) continue;
    const rest = found.groups?.rest && (translated(found.groups.rest) ?? null);
    return rest === null ? undefined : filled(japanese, found.slice(1)) + (rest ?? "");
  }
  return undefined;
}

const TERM = new RegExp(Object.keys(TERMS).join("|"), "g");

/** A label of grammar, such as "present perfect". */
export const term = (label) =>
  messages === "ja" ? label.replace(TERM, (each) => TERMS[each]) : label;

export const remark = (english) => english && (translated(english) ?? english);

export const number = (value, maximumFractionDigits = 0) =>
  value.toLocaleString("en", { maximumFractionDigits });

export const decimal = (value, digits = 2) =>
  value?.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }) ??
  t("unknown");

export const percent = (share) => `${number(100 * share, share < 0.1 ? 2 : 1)}%`;

export const rate = (value) =>
  value?.toLocaleString("en", { maximumSignificantDigits: 3 }) ?? t("unknown");

export const counted = (count, noun) =>
  t(`{0} ${noun}`, number(count)) + (messages === "en" && count !== 1 ? "s" : "");

// Gathered before any text of the user's is on the page, so that none is ever translated.
const fixedWords = [];
const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
while (walker.nextNode()) fixedWords.push([walker.currentNode, "data", walker.currentNode.data]);
for (const node of document.querySelectorAll("[placeholder], [aria-label]")) {
  for (const key of ["placeholder", "ariaLabel"])
    if (node[key]) fixedWords.push([node, key, node[key]]);
}

export function speak(language) {
  messages = document.documentElement.lang = language;
  for (const [node, key, english] of fixedWords) {
    node[key] = english.replace(/\S(.*\S)?/s, (words) => t(words));
  }
}
