// One finding: what to write, why, and the counts behind it.

import { bars, button, element, number } from "./dom.js";
import { go } from "./route.js";
import { corpus } from "./server.js";
import { openExamples, readable } from "./usage.js";

export function describeFinding(finding, { apply, dismiss }) {
  const lang = corpus.language;
  const suggestions = finding.suggestions.map((suggestion) =>
    button(
      {
        className: "suggestion",
        lang,
        ariaLabel: `Replace “${finding.text}” with “${suggestion}”`,
        onclick: () => apply(finding, suggestion),
      },
      suggestion || "Delete",
    ),
  );
  return [
    element(
      "div",
      { className: "change" },
      element("del", { lang }, finding.text),
      suggestions.length && element("span", { ariaHidden: "true" }, "→"),
      ...suggestions,
      element("span", { className: "rule" }, finding.rule.replaceAll("-", " ")),
    ),
    element("p", { className: "message" }, finding.message),
    element(
      "div",
      { className: "detail" },
      ...evidenceCharts(finding.evidence),
      element(
        "div",
        { className: "small-print" },
        element("span", {}, `Confidence ${number(100 * finding.confidence)}%`),
        button({ className: "quiet", onclick: () => dismiss(finding) }, "Ignore"),
      ),
    ),
  ];
}

/** A chart for each unit, since documents and occurrences do not share a scale. */
function evidenceCharts(evidence) {
  const units = new Set(evidence.map(({ unit }) => unit));
  return [...units].flatMap((unit) => {
    const rows = evidence.filter((item) => item.unit === unit).map(evidenceRow);
    return [
      element("h3", {}, `${unit} in the corpus`),
      element("div", { className: "bars" }, ...bars(rows, corpus.language)),
    ];
  });
}

/** Domains differ in size, so a bar's length is a rate. */
function evidenceRow({ query, sql, count, domain }) {
  const { tokens } = corpus.domains[domain] ?? corpus;
  return {
    label: query ? readable(query) : "From a table",
    note: domain,
    value: count && count / tokens,
    shown: number(count ?? 0),
    onclick: () => (query ? openExamples(query, domain) : go("sql", { sql })),
  };
}
