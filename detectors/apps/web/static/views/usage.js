// How a query is used in the corpus: its spellings, its rate in each domain, and its contexts.

import { button, byId, chart, cite, element, latestOnly, say } from "../dom.js";
import { corpus, get } from "../server.js";
import { address, change, scope } from "../state.js";
import { number, rate, t } from "../words.js";
import { collocates, concordance, estimate, examples, following, groups } from "./context.js";

const SPELLINGS = 6;
export const OPERATOR = /\s(AND|OR|NEAR\/\d+)\s/;

/** Each way to see a query in context, and whether it can answer. The first is the default. */
const TABS = [
  ["", "Examples", examples, () => true],
  ["concordance", "Concordance", concordance, () => corpus.has_text],
  ["collocates", "Collocates", collocates, ({ query }) => corpus.has_text && !OPERATOR.test(query)],
  ["next", "Next word", following, ({ tokens }) => tokens],
  ["fields", "By field", groups, ({ spelling }) => corpus.has_text && !spelling],
];

/** A query as a reader would write it: without a lone phrase's quotes, or spaces in Japanese. */
export function readable(query) {
  const phrase = query.match(/^["{]((?:[^"}\\]|\\.)*)["}]$/)?.[1].replace(/\\(.)/g, "$1") ?? query;
  return joined(phrase);
}

export const joined = (phrase) =>
  corpus.language === "ja"
    ? phrase.replace(/(?<=\P{ASCII}) (?=\P{ASCII})/gu, "")
    : phrase.replace(/(?<=\w) (?=n't\b|'(s|m|d|re|ve|ll)\b)/g, "");

const heading = (text) => element("h2", { className: "phrase", lang: corpus.language }, text);

/** Fill a container for a subject: a query, with its `tokens` if it is a plain phrase. */
export async function drawUsage(container, subject, state, signal) {
  const [status, body] = [element("div", { role: "status" }), element("div")];
  const isWord = subject.tokens?.length === 1;
  const spelling = isWord && corpus.has_text ? state.spelling : undefined;
  container.classList.add("stale");
  const asked = { word: subject.tokens?.[0], ...(corpus.has_text && scope(state)) };
  const [spelt, rates] = await Promise.all([
    isWord ? get("spellings", asked, signal) : {},
    get("rates", { query: subject.query, spelling, where: state.where }, signal),
  ]);
  const total = spelt.spellings?.find((each) => each.spelling === spelling)?.occurrences;
  const offered = TABS.filter(([, , , answers]) => answers({ ...subject, spelling }));
  const chosen = offered.find(([name]) => name === state.tab) ?? offered[0];
  const tabs = offered.map(([tab, label]) => {
    const pressed = { ariaPressed: String(tab === chosen[0]), key: `tab ${tab}` };
    return button({ ...pressed, onclick: () => change({ tab }) }, t(label));
  });
  const source = state.domain && element("small", {}, t("from {0}", state.domain));
  say(status, t("Looking…"), "busy");
  container.classList.remove("stale");
  container.classList.toggle("wide", chosen[0] === "concordance");
  container.replaceChildren(
    heading(spelling ?? readable(subject.query)),
    ...spellingList(spelt, state),
    ...rateChart(rates, state.domain, (domain) => change({ domain })),
    element("div", { className: "tabs" }, ...tabs, source),
    status,
    body,
  );
  const draw = chosen[2];
  try {
    body.append(...(await draw({ ...subject, spelling, total }, state, signal)).filter(Boolean));
  } finally {
    status.remove();
  }
}

/** With the text at hand, choosing a spelling narrows everything to it. */
function spellingList({ spellings, sample }, state) {
  if (!(spellings?.length > 1) && !state.spelling) return [];
  const listed = spellings?.slice(0, SPELLINGS) ?? [];
  if (state.spelling && listed.every(({ spelling }) => spelling !== state.spelling)) {
    listed.push({ spelling: state.spelling, occurrences: 0 });
  }
  const items = listed.map(({ spelling, occurrences }) => {
    const content = [spelling, element("small", {}, (sample ? "≈ " : "") + number(occurrences))];
    if (!corpus.has_text) return element("span", {}, ...content);
    const isOn = spelling === state.spelling;
    const onclick = () => change({ spelling: isOn ? "" : spelling });
    return button({ ariaPressed: String(isOn), key: `spelling ${spelling}`, onclick }, ...content);
  });
  const title = state.domain && !corpus.has_text ? "Spellings in all domains" : "Spellings";
  return [element("h3", {}, t(title)), element("div", { className: "spellings" }, ...items)];
}

function rateChart({ rates, sample }, chosen, choose) {
  if (rates.every(({ count }) => count === null)) return [];
  const rows = rates.map(({ domain, count, per_million }) => ({
    label: domain,
    note: count === null ? "" : (sample ? "≈ " : "") + number(count),
    value: per_million,
    shown: rate(per_million),
    chosen: domain === chosen,
    onclick: choose && rates.length > 1 ? () => choose(domain === chosen ? "" : domain) : undefined,
  }));
  const title = element("h3", {}, t(`${rates[0].unit} per million tokens`));
  return [title, chart(rows, "", "rates"), estimate(sample)];
}

const dialog = byId("examples");
const filling = latestOnly();
byId("close-examples").onclick = byId("explore-link").onclick = () => dialog.close();
dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());

/** A look at a query's sentences, over whichever view is open. */
export function openExamples(query, part) {
  const [body, status] = [byId("examples-body"), element("div", { role: "status" })];
  byId("explore-link").href = address({ view: "explore", pattern: query, phrase: "*", ...part });
  say(status, t("Looking…"), "busy");
  body.replaceChildren(heading(readable(query)), status);
  dialog.showModal();
  filling(status, async (signal) => {
    const [rates, sentences] = await Promise.all([
      get("rates", { query, where: part.where }, signal),
      examples({ query }, part, signal, { plain: true }),
    ]);
    cite(rates);
    const from = part.domain ? t("Examples from {0}", part.domain) : t("Examples");
    const below = [...rateChart(rates, part.domain), element("h3", {}, from), ...sentences];
    status.replaceWith(...below.filter(Boolean));
  });
}
