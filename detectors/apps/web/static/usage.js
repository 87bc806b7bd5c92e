// How a query is used in the corpus: its rate in each domain, its spellings and its contexts.

import { collocates, concordance, examples, following } from "./context.js";
import { bars, button, byId, element, latestOnly, number, say } from "./dom.js";
import { address } from "./route.js";
import { corpus, get } from "./server.js";
import { t } from "./words.js";

const RATE_DIGITS = { maximumSignificantDigits: 3 };
const SPELLINGS = 6;
export const OPERATOR = /\s(AND|OR|NEAR\/\d+)\s/;

/** Each way to see a query in context, and whether it can answer. */
const TABS = [
  ["Examples", examples, () => true],
  ["Concordance", concordance, () => corpus.has_text],
  ["Collocates", collocates, ({ query }) => corpus.has_text && !OPERATOR.test(query)],
  ["Next word", following, ({ tokens }) => tokens],
];

/** A query as a reader would write it: without a lone phrase's quotes, or spaces in Japanese. */
export function readable(query) {
  const phrase = query.match(/^["{]((?:[^"}\\]|\\.)*)["}]$/)?.[1].replace(/\\(.)/g, "$1") ?? query;
  return joined(phrase);
}

export const joined = (phrase) =>
  corpus.language === "ja" ? phrase.replace(/(?<=\P{ASCII}) (?=\P{ASCII})/gu, "") : phrase;

/** Returns a function that fills the container for a query. Only a plain phrase has `tokens`. */
export function usageIn(container, tabs = TABS) {
  const status = element("p", { role: "status" });
  const start = latestOnly(status);
  const showContext = contextIn(tabs);
  return (query, domain, tokens) =>
    start(async (signal) => {
      const title = element("h2", { className: "phrase", lang: corpus.language }, readable(query));
      say(status, "Looking…", "busy");
      container.replaceChildren(title, status);
      const [{ rates }, { spellings }] = await Promise.all([
        get("rates", { query }, signal),
        tokens?.length === 1 ? get("spellings", { word: tokens[0] }, signal) : {},
      ]);
      const subject = { query, domain, tokens };
      const context = showContext(subject);
      const spelt = spellingList(spellings, (capitals) => showContext({ ...subject, capitals }));
      container.replaceChildren(title, ...spelt, ...rateChart(rates), context);
    });
}

/** Returns a function that shows a subject in the chosen tab, and gives the node that it is in. */
function contextIn(tabs) {
  const [strip, body] = [element("div", { className: "tabs" }), element("div")];
  const status = element("p", { role: "status" });
  const start = latestOnly(status);
  const node = element("div", {}, strip, status, body);
  let preferred = tabs[0];
  return function show(subject) {
    const offered = tabs.filter(([, , answers]) => answers(subject));
    const current = offered.includes(preferred) ? preferred : offered[0];
    const focused = strip.contains(document.activeElement);
    const buttons = offered.map((tab) =>
      button(
        { ariaPressed: String(tab === current), onclick: () => ((preferred = tab), show(subject)) },
        t(tab[0]),
      ),
    );
    const scope = subject.domain && element("small", {}, `from ${subject.domain}`);
    strip.replaceChildren(...(tabs.length > 1 ? buttons : [element("h3", {}, t(current[0]))]), scope || "");
    if (focused) buttons[offered.indexOf(current)].focus();
    start(async (signal) => {
      say(status, "Looking…", "busy");
      body.replaceChildren();
      body.append(...(await current[1](subject, signal, () => show(subject))));
      say(status, "");
    });
    return node;
  };
}

/** With the text at hand, choosing a spelling narrows the sentences to it. */
function spellingList(spellings, choose) {
  if (!(spellings?.length > 1)) return [];
  const items = spellings.slice(0, SPELLINGS).map(({ spelling, occurrences }) => {
    const content = [spelling, element("small", {}, number(occurrences))];
    if (!corpus.has_text) return element("span", {}, ...content);
    const onclick = ({ currentTarget: chosen }) => {
      const on = chosen.ariaPressed !== "true";
      for (const item of items) item.ariaPressed = String(on && item === chosen);
      choose(on ? `{${spelling.replace(/[\\}]/g, "\\$&")}}` : undefined);
    };
    return button({ ariaPressed: "false", onclick }, ...content);
  });
  return [element("h3", {}, t("Spellings")), element("div", { className: "spellings" }, ...items)];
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

const dialog = byId("examples");
const fillDialog = usageIn(byId("examples-body"), TABS.slice(0, 1));
byId("close-examples").onclick = () => dialog.close();
dialog.onclick = ({ target }) => target === dialog && dialog.close();

export function openExamples(query, domain) {
  byId("explore-link").href = address("explore", { pattern: query, domain });
  dialog.showModal();
  fillDialog(query, domain);
}
