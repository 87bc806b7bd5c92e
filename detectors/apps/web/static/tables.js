// Tables and drop-down lists for the views of the corpus.

import { element, number } from "./dom.js";
import { t } from "./words.js";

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

export function choice(label, options, value, onchange) {
  const select = element("select", { onchange: () => onchange(select.value) });
  select.append(...Object.entries(options).map(([key, name]) => new Option(t(name), key)));
  select.value = value;
  return element("label", {}, `${t(label)} `, select);
}

/** The same with headings of our own, which are translated. */
export const labelled = (columns, rows) =>
  table(
    columns.map(([name, ...rest]) => [t(name), ...rest]),
    rows,
  );

export const decimal = (value, digits = 2) =>
  value?.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }) ??
  "unknown";

export const percent = (share) => `${number(100 * share, share < 0.1 ? 2 : 1)}%`;
