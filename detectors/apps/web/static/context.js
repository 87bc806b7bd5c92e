// Ways to see a query among its neighbours. Each takes {query, tokens, domain}, a signal that
// aborts it and a function that shows it again, and gives the nodes to show.

import { bars, element, number } from "./dom.js";
import { address } from "./route.js";
import { corpus, get } from "./server.js";
import { choice, decimal, percent, labelled } from "./tables.js";

const EXAMPLES = 10;
const ROWS = 20;
const CONTEXT_CHARACTERS = 120;
const SORTS = { right: "Words after", left: "Words before", corpus: "Source" };
const LENGTHS = { 50: "50", 200: "200", 1000: "1,000" };
const SIDES = { both: "Both sides", left: "Before", right: "After" };
const WINDOWS = { 1: "1", 2: "2", 3: "3", 4: "4", 5: "5", 10: "10" };
const MEASURES = {
  logdice: "logDice",
  mi: "Mutual information",
  "t-score": "t-score",
  "log-likelihood": "Log-likelihood",
};
const NO_TEXT =
  "These counts come without their text. For example sentences, index a corpus with " +
  "“ngramdb build” and serve it with --db.";

const chosen = { sort: "right", limit: "50", side: "both", window: "4", measure: "logdice" };

const note = (text) => element("p", { className: "status" }, text);
const scrolling = (node) => element("div", { className: "scrolling", lang: corpus.language }, node);

function controls(again, ...settings) {
  const lists = settings.map(([label, name, options]) =>
    choice(label, options, chosen[name], (value) => again((chosen[name] = value))),
  );
  return element("div", { className: "controls" }, ...lists);
}

/** The text before, of and after the match. The server counts code points. */
function parts({ text, start, end }) {
  const characters = [...text];
  return [characters.slice(0, start), characters.slice(start, end), characters.slice(end)];
}

const origin = ({ domain, source, id }) => [...new Set([domain, source, id])].join(" · ");
const fields = ({ metadata }) => Object.entries(metadata).map((pair) => pair.join(": "));

export async function examples({ query, domain, capitals }, signal) {
  if (!corpus.has_text) return [note(NO_TEXT)];
  const asked = { query: capitals ?? query, case_sensitive: Boolean(capitals), domain };
  const found = (await get("examples", { ...asked, limit: EXAMPLES }, signal)).examples;
  if (!found.length) return [note("No sentence in the corpus holds this.")];
  const items = found.map((example) => {
    const [before, match, after] = parts(example).map((part) => part.join(""));
    return element(
      "li",
      {},
      element("p", { lang: corpus.language }, before, element("mark", {}, match), after),
      element("small", {}, [origin(example), ...fields(example)].join(" · ")),
    );
  });
  return [element("ol", { className: "sentences" }, ...items)];
}

export async function concordance({ query, domain, capitals }, signal, again) {
  const { sort, limit } = chosen;
  const asked = { query: capitals ?? query, case_sensitive: Boolean(capitals), domain };
  const found = (await get("examples", { ...asked, sort, limit }, signal)).examples;
  const lines = found.map((example) => {
    const [before, match, after] = parts(example);
    const about = [origin(example), ...fields(example)].join("\n");
    const label = Object.values(example.metadata).join(" · ") || origin(example);
    return [
      element("div", {}, element("span", {}, before.slice(-CONTEXT_CHARACTERS).join(""))),
      element("mark", { title: example.text }, match.join("")),
      element("div", {}, after.slice(0, CONTEXT_CHARACTERS).join("")),
      element("small", { title: about }, label),
    ];
  });
  const columns = [["Before", "before"], ["Match", "match"], ["After", "after"], ["Source", "origin"]];
  const shown = Object.assign(labelled(columns, lines), { className: "concordance" });
  return [
    controls(again, ["Sort by", "sort", SORTS], ["Lines", "limit", LENGTHS]),
    found.length ? scrolling(shown) : note("No sentence in the corpus holds this."),
  ];
}

export async function collocates({ query, domain }, signal, again) {
  const { side, window, measure } = chosen;
  const found = await get("collocates", { query, domain, side, window, measure }, signal);
  const rows = found.collocates.map((each) => {
    const href = address("explore", { pattern: `${query} NEAR/${window - 1} ${each.query}`, domain });
    const counts = [number(each.cooccurrences), number(each.occurrences), decimal(each.score)];
    return [element("a", { href }, each.word), ...counts];
  });
  const numeric = ["Together", "Anywhere", MEASURES[measure]].map((name) => [name, "numeric"]);
  return [
    controls(
      again,
      ["Look", "side", SIDES],
      ["Tokens away", "window", WINDOWS],
      ["Rank by", "measure", MEASURES],
    ),
    rows.length
      ? scrolling(labelled([["Word"], ...numeric], rows))
      : note("No word is met three times or more. Look more tokens away."),
  ];
}

export async function following({ tokens, domain }, signal) {
  const phrase = tokens.join(" ");
  const { context, words, caveat } = await get("next", { phrase, domain, limit: ROWS }, signal);
  const rows = words.map(({ word, occurrences, probability }) => ({
    label: word === "</s>" ? "(end of sentence)" : word,
    note: number(occurrences),
    value: probability,
    shown: percent(probability),
  }));
  const shorter = context ? `after “${context}”` : "anywhere";
  const remarks = [context !== phrase && `Nothing is known to follow it. These come ${shorter}.`, caveat];
  return [
    ...remarks.filter(Boolean).map(note),
    element("div", { className: "bars" }, ...bars(rows, corpus.language)),
  ];
}
