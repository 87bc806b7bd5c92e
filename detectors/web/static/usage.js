// How a query is used in the corpus: its rate in each domain, and sentences that hold it.

import { bars, byId, element, latestOnly, number, say } from "./dom.js";
import { address } from "./route.js";
import { corpus, get } from "./server.js";

const EXAMPLES = 10;
const RATE_DIGITS = { maximumSignificantDigits: 3 };

/** A query as a reader would write it: without a lone phrase's quotes, or spaces in Japanese. */
export function readable(query) {
  const phrase = query.match(/^["{]((?:[^"}\\]|\\.)*)["}]$/)?.[1].replace(/\\(.)/g, "$1") ?? query;
  return joined(phrase);
}

export const joined = (phrase) =>
  corpus.language === "ja" ? phrase.replace(/(?<=\P{ASCII}) (?=\P{ASCII})/gu, "") : phrase;

/** Returns a function that fills the container for a query. */
export function usageIn(container) {
  const status = element("p", { role: "status" });
  const start = latestOnly(status);
  return (query, domain) =>
    start(async (signal) => {
      const title = element("h2", { className: "phrase", lang: corpus.language }, readable(query));
      say(status, "Looking…", "busy");
      container.replaceChildren(title, status);
      const [{ rates }, { examples }] = await Promise.all([
        get("rates", { query }, signal),
        corpus.has_text ? get("examples", { query, domain, limit: EXAMPLES }, signal) : {},
      ]);
      container.replaceChildren(title, ...rateChart(rates), ...sentences(examples, domain));
    });
}

function rateChart(rates) {
  if (!rates.length) return [];
  const rows = rates.map(({ domain, count, per_million: rate }) => ({
    label: domain,
    note: count === null ? "" : number(count),
    value: rate,
    shown: rate === null ? "" : rate.toLocaleString("en", RATE_DIGITS),
  }));
  return [
    element("h3", {}, `${rates[0].unit} per million tokens`),
    element("div", { className: "bars rates" }, ...bars(rows, "")),
  ];
}

function sentences(examples, domain) {
  const heading = element("h3", {}, domain ? `Examples from ${domain}` : "Examples");
  if (examples?.length) {
    return [heading, element("ol", { className: "sentences" }, ...examples.map(sentence))];
  }
  const reason = examples
    ? "No sentence in the corpus holds this."
    : "These counts come without their text. For example sentences, index a corpus with " +
      "“ngramdb build” and serve it with --db.";
  return [heading, element("p", { className: "status" }, reason)];
}

function sentence({ text, start, end, domain, source, id }) {
  const characters = [...text];
  const part = (from, to) => characters.slice(from, to).join("");
  return element(
    "li",
    {},
    element(
      "p",
      { lang: corpus.language },
      part(0, start),
      element("mark", {}, part(start, end)),
      part(end),
    ),
    element("small", {}, [...new Set([domain, source, id])].join(" · ")),
  );
}

const dialog = byId("examples");
const fillDialog = usageIn(byId("examples-body"));
byId("close-examples").onclick = () => dialog.close();
dialog.onclick = ({ target }) => target === dialog && dialog.close();

export function openExamples(query, domain) {
  byId("explore-link").href = address("explore", { pattern: query, domain });
  dialog.showModal();
  fillDialog(query, domain);
}
