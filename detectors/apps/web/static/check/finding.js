// One finding: what to write, why, and the counts behind it.

import { button, chart, element } from "../dom.js";
import { corpus } from "../server.js";
import { go } from "../state.js";
import { openExamples, readable } from "../views/usage.js";
import { number, t } from "../words.js";

/** After a double click's first half, another finding has moved under the pointer. */
const once = (action) => (event) => event.detail < 2 && action();

export function describeFinding(finding, { apply, reject }) {
  const lang = corpus.language;
  const suggestions = finding.suggestions.map((suggestion) =>
    button(
      {
        className: "suggestion",
        lang,
        ariaLabel: t("Replace “{0}” with “{1}”", finding.text, suggestion),
        onclick: once(() => apply(finding, suggestion)),
      },
      suggestion || t("Delete"),
    ),
  );
  return [
    element(
      "div",
      { className: "change" },
      element("del", { lang }, finding.text),
      suggestions.length && element("span", { ariaHidden: "true" }, "→"),
      ...suggestions,
      element("span", { className: "rule" }, finding.title.toLowerCase()),
    ),
    element("p", { className: "message" }, finding.message),
    element("div", { className: "detail" }, ...evidenceCharts(finding.evidence)),
    element(
      "div",
      { className: "small-print" },
      element("span", {}, t("Confidence {0}%", number(100 * finding.confidence))),
      suggestions.length &&
        button(
          { className: "quiet", onclick: once(() => apply(finding, finding.suggestions[0])) },
          t("Accept"),
        ),
      button({ className: "quiet", onclick: once(() => reject(finding)) }, t("Reject")),
    ),
  ];
}

/** A chart for each unit, since documents and occurrences do not share a scale. */
function evidenceCharts(evidence) {
  const units = new Set(evidence.map(({ unit }) => unit));
  return [...units].flatMap((unit) => {
    const rows = evidence.filter((item) => item.unit === unit).map(evidenceRow);
    return [element("h3", {}, t(`${unit} in the corpus`)), chart(rows, corpus.language)];
  });
}

/** Domains differ in size, so a bar's length is a rate. */
function evidenceRow({ query, sql, count, domain, figure }) {
  const { tokens } = corpus.domains[domain] ?? corpus;
  return {
    label: query ? readable(query) : t("From a table"),
    note: domain,
    value: count && count / tokens,
    shown: figure,
    onclick: () => (query ? openExamples(query, { domain }) : go({ view: "sql", sql })),
  };
}
