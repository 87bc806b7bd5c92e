// Ways to see a query among its neighbours. Each takes a subject, {query, tokens, spelling, total},
// the state and a signal, and gives the nodes to show.

import { button, chart, cite, element, note } from "../dom.js";
import { corpus, get } from "../server.js";
import { address, change, scope } from "../state.js";
import { CLASSES, UNITS, choice, controls, labelled, list, scrolling, table } from "../tables.js";
import { decimal, number, percent, rate, remark, t } from "../words.js";

const EXAMPLES = 10;
const LINES = 50;
const ROWS = 20;
const WINDOW = 4;
const CONTEXT_CHARACTERS = 120;
const SORTS = { "": "Words after", left: "Words before", corpus: "Source" };
const LENGTHS = [
  ["", "50"],
  ["200", "200"],
  ["1000", "1,000"],
];
const CONTEXTS = [
  ["", "None"],
  ["1", "1"],
  ["2", "2"],
  ["3", "3"],
];
const SIDES = { "": "Both sides", left: "Before", right: "After" };
const WINDOWS = [
  ["1", "1"],
  ["2", "2"],
  ["3", "3"],
  ["", "4"],
  ["5", "5"],
  ["10", "10"],
];
const MEASURES = {
  "": "logDice",
  mi: "Mutual information",
  "t-score": "t-score",
  "log-likelihood": "Log-likelihood",
};
export const NO_TEXT =
  "These counts come without their text. For example sentences, index a corpus with “ngramdb build” and serve it with --db.";
const NO_SENTENCE = "No sentence in the corpus holds this.";

export const estimate = (sample) =>
  sample ? element("small", {}, t("Estimated from a sample of {0}.", number(sample))) : "";

/** The text before, of and after the match. The server counts code points. */
function parts({ text, start, end }) {
  const characters = [...text];
  return [characters.slice(0, start), characters.slice(start, end), characters.slice(end)];
}

const origin = ({ domain, source, id }) => [...new Set([domain, source, id])].join(" · ");
const fields = ({ metadata }) => Object.entries(metadata).map((pair) => pair.join(": "));

export function sentence(example) {
  const [before, match, after] = parts(example).map((part) => part.join(""));
  return element(
    "li",
    {},
    element("p", { lang: corpus.language }, before, element("mark", {}, match), after),
    element("small", {}, [origin(example), ...fields(example)].join(" · ")),
  );
}

/** Some sentences, and a line that says how many there are in all. */
async function sample({ query, spelling, total }, state, options, signal) {
  const spelt = spelling && `{${spelling.replace(/[\\}]/g, "\\$&")}}`;
  const asked = { query: spelt ?? query, case_sensitive: Boolean(spelling), seed: state.seed };
  const [answer, count] = await Promise.all([
    get("examples", { ...asked, ...scope(state), ...options }, signal),
    get("count", { query, ...scope(state) }, signal),
  ]);
  cite(answer);
  const [shown, all] = [answer.examples.length, total ?? count.occurrences ?? count.sentences];
  const isSample = shown >= options.limit && all > shown;
  const size = t(
    state.seed ? "A random sample of {0}, out of {1}." : "An even sample of {0}, out of {1}.",
    number(shown),
    number(all),
  );
  return {
    found: answer.examples,
    size: isSample && element("span", { className: "sample" }, size),
  };
}

function reshuffle() {
  const onclick = () => change({ seed: String(1 + Math.floor(Math.random() * 9999)) });
  return button({ onclick, key: "seed" }, t("Another sample"));
}

export async function examples(subject, state, signal, { plain } = {}) {
  if (!corpus.has_text) return [note(t(NO_TEXT))];
  const options = { limit: EXAMPLES, context: state.context };
  const { found, size } = await sample(subject, state, options, signal);
  if (!found.length) return [note(t(NO_SENTENCE))];
  const around = !plain && choice(state, "Sentences around", "context", CONTEXTS);
  return [
    controls(around, size, size && !plain && reshuffle()),
    element("ol", { className: "sentences" }, ...found.map(sentence)),
  ];
}

export async function concordance(subject, state, signal) {
  const options = { sort: state.sort ?? "right", limit: state.lines ?? LINES };
  const { found, size } = await sample(subject, state, options, signal);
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
  const names = { Before: "before", Match: "match", After: "after", Source: "origin" };
  const columns = Object.entries(names).map(([name, className]) => [t(name), className]);
  const shown = Object.assign(table(columns, lines), {
    className: "concordance",
    lang: corpus.language,
  });
  return [
    controls(
      choice(state, "Sort by", "sort", SORTS),
      choice(state, "Lines", "lines", LENGTHS),
      size,
      size && reshuffle(),
    ),
    found.length ? scrolling(shown) : note(t(NO_SENTENCE)),
  ];
}

/** The query for a collocate on one side of a node. CQL and relations can only be NEAR. */
function together(node, collocate, side, window) {
  if (!side || /=>|\w\s*!?=\s*["']/.test(node)) return `${node} NEAR/${window - 1} ${collocate}`;
  const gap = [
    ...Array(Math.floor((window - 1) / 3)).fill("**"),
    ...Array((window - 1) % 3).fill("[*]?"),
  ];
  return (side === "left" ? [collocate, ...gap, node] : [node, ...gap, collocate]).join(" ");
}

export async function collocates({ query, spelling }, state, signal) {
  const { side, window = WINDOW, measure = "" } = state;
  const hasGrammar = corpus.has_tags && !spelling;
  const kind = hasGrammar && { by: state.unit, word_class: state.class };
  const asked = { query, spelling, side, window, measure, ...kind, ...scope(state) };
  const found = await get("collocates", asked, signal);
  cite(found);
  const rows = found.collocates.map((each) => {
    const pattern = together(query, each.query, side, Number(window));
    const href = address({ view: "explore", pattern, phrase: "*", ...scope(state) });
    const counts = [number(each.cooccurrences), number(each.occurrences), decimal(each.score)];
    return [element("a", { href, lang: corpus.language }, each.word), ...counts];
  });
  const numeric = ["Together", "Anywhere", MEASURES[measure]].map((name) => [t(name), "numeric"]);
  return [
    controls(
      choice(state, "Look", "side", SIDES),
      choice(state, "Tokens away", "window", WINDOWS),
      choice(state, "Rank by", "measure", MEASURES),
      hasGrammar && choice(state, "Count", "unit", UNITS),
      hasGrammar && choice(state, "Class", "class", CLASSES),
    ),
    estimate(found.sample),
    rows.length
      ? scrolling(table([[t("Word")], ...numeric], rows))
      : note(t("No word is met three times or more. Look more tokens away.")),
  ];
}

export async function following({ tokens, spelling }, state, signal) {
  const phrase = tokens.join(" ");
  const asked = { phrase, spelling, limit: ROWS, ...scope(state) };
  const { context, words, caveat, sample } = await get("next", asked, signal);
  const rows = words.map(({ word, occurrences, probability }) => ({
    label: word === "</s>" ? t("(end of sentence)") : word,
    note: number(occurrences),
    value: probability,
    shown: percent(probability),
  }));
  const shorter = context
    ? t("Nothing is known to follow it. These come after “{0}”.", context)
    : t("Nothing is known to follow it. These are the commonest words.");
  const remarks = [context !== phrase && shorter, remark(caveat)].filter(Boolean);
  return [...remarks.map(note), estimate(sample), chart(rows, corpus.language)];
}

export async function groups({ query }, state, signal) {
  const usual = ["year", "date"].find((name) => corpus.fields.includes(name)) ?? "source";
  const field = state.field ?? usual;
  const answer = await get("groups", { query, field, ...scope(state) }, signal);
  const rows = answer.groups.map(({ value, occurrences, sentences, per_million }) => ({
    label: value === null ? t("(no value)") : String(value),
    note: number(occurrences ?? sentences ?? 0),
    value: per_million,
    shown: rate(per_million),
  }));
  const unit = answer.groups[0]?.occurrences === null ? "sentences" : "occurrences";
  const cut = t(
    "The {0} values with the most text, out of {1}.",
    rows.length,
    number(answer.values),
  );
  const names = corpus.fields.map((name) => [name, name]);
  return [
    controls(
      labelled("Field", list({ field }, "field", names)),
      rows.length < answer.values && cut,
    ),
    element("h3", {}, t(`${unit} per million tokens`)),
    chart(rows, "", "groups"),
  ];
}
