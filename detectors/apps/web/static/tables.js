// Tables and controls for the views of the corpus.

import { element } from "./dom.js";
import { corpus } from "./server.js";
import { change } from "./state.js";
import { t } from "./words.js";

export const CLASSES = {
  "": "Any",
  NOUN: "Nouns",
  VERB: "Verbs",
  ADJ: "Adjectives",
  ADV: "Adverbs",
  ADP: "Prepositions",
  PROPN: "Names",
};
export const UNITS = { "": "Words", lemma: "Lemmas" };

/** Each column is [heading, class name, tooltip], and each cell a string or a node. */
export function table(columns, rows) {
  const head = columns.map(([name, className = "", title = ""]) =>
    element("th", { scope: "col", className, title }, name),
  );
  const cell = (value, i) => element("td", { className: columns[i][1] ?? "" }, value);
  return element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map(cell)))),
  );
}

export const scrolling = (node) => element("div", { className: "scrolling" }, node);

/** A list that sets one field of the state. `options` holds [value, name], and "" is the default. */
export function list(state, field, options, resets = {}) {
  const onchange = () => change({ [field]: select.value, ...resets });
  const select = element("select", { onchange, key: field, name: field });
  select.append(...options.map(([value, name]) => new Option(name, value)));
  const value = state[field] ?? "";
  if (options.every(([each]) => each !== value)) select.append(new Option(value, value));
  select.value = value;
  return select;
}

export const labelled = (label, control) => element("label", {}, `${t(label)} `, control);

/** The same with a label, and with names of our own, which are translated. */
export function choice(state, label, field, options, resets) {
  const entries = Array.isArray(options) ? options : Object.entries(options);
  return labelled(
    label,
    list(
      state,
      field,
      entries.map(([value, name]) => [value, t(name)]),
      resets,
    ),
  );
}

export const controls = (...nodes) => element("div", { className: "controls" }, ...nodes);

export const domainOptions = (none) => [
  ...(none ? [["", t(none)]] : []),
  ...Object.keys(corpus.domains).map((name) => [name, name]),
];

/** A field for an SQL condition on the documents, if the corpus has them. */
export function condition(state) {
  if (!corpus.has_text && !state.where) return [];
  const input = element("input", {
    key: "where",
    className: "condition",
    value: state.where ?? "",
    placeholder: corpus.fields.includes("year") ? "year >= 2000" : "source LIKE '%.txt'",
    title: t("An SQL condition on these fields: {0}", corpus.fields.join(", ")),
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
    // Drawing the view removes this field, which must first be done with its event.
    onchange: () => setTimeout(change, 0, { where: input.value.trim() }),
  });
  return [labelled("Documents where", input)];
}

/** The controls that narrow a question to a part of the corpus. */
export function scopeControls(state) {
  const hasDomains = Object.keys(corpus.domains).length > 1 || state.domain;
  const domain = labelled("Domain", list(state, "domain", domainOptions("All domains")));
  return [...(hasDomains ? [domain] : []), ...condition(state)];
}
