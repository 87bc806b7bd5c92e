// The Compare view: which of several phrases people write, where, and a sentence of each.

import { button, byId, chart, cite, element, note, say, track } from "../dom.js";
import { corpus, get } from "../server.js";
import { address, change, go, scope, type } from "../state.js";
import { scopeControls } from "../tables.js";
import { number, percent, rate, remark, t } from "../words.js";
import { NO_TEXT, sentence } from "./context.js";
import { SAMPLES } from "./samples.js";

const MOST_PHRASES = 8;
const SENTENCES_TRIED = 8;
const READABLE_LENGTH = { en: 90, ja: 35 };

const fields = byId("compared");
const status = byId("compare-status");
const result = byId("comparison");

function addField(value = "") {
  const label = t("Phrase {0}", fields.children.length + 1);
  const typing = { autocomplete: "off", autocapitalize: "off", spellcheck: false };
  fields.append(
    element("input", { value, ariaLabel: label, placeholder: label, key: label, ...typing }),
  );
  byId("another").hidden = fields.children.length >= MOST_PHRASES;
}

export async function draw(state, signal) {
  const phrases = state.phrases?.split("\n").slice(0, MOST_PHRASES) ?? [];
  fields.replaceChildren();
  for (let n = 0; n < Math.max(phrases.length, 2); n++) addField(phrases[n]);
  byId("compare-scope").replaceChildren(...scopeControls(state));
  result.replaceChildren();
  if (!phrases.length) {
    say(status, t("Which do people write? Give two or more phrases."));
    result.append(element("div", { className: "samples" }, ...samples()));
    return fields.firstChild.focus();
  }
  say(status, t("Comparing…"), "busy");
  const answers = await Promise.all(phrases.map((query) => ask(query, state, signal)));
  say(status, corpus.has_text ? "" : t(NO_TEXT));
  const highest = Math.max(
    ...answers.flatMap(({ rates }) => rates.map((each) => each.per_million ?? 0)),
  );
  const cards = answers.map((answer) => card(answer, highest || 1, state));
  result.append(overview(answers), element("div", { className: "cards" }, ...cards));
}

const samples = () =>
  SAMPLES[corpus.language].comparisons.map((phrases) =>
    button(
      { className: "panel", onclick: () => go({ view: "compare", phrases: phrases.join("\n") }) },
      element("code", { lang: corpus.language }, phrases.join(" / ")),
    ),
  );

async function ask(query, state, signal) {
  const [total, { rates }] = await Promise.all([
    get("count", { query, ...scope(state) }, signal),
    get("rates", { query, where: state.where }, signal),
  ]);
  cite(total);
  const count = total.occurrences ?? total.sentences;
  const asked = { query, limit: SENTENCES_TRIED, ...scope(state) };
  const { examples = [] } = corpus.has_text && count ? await get("examples", asked, signal) : {};
  const awkwardness = ({ text }) => Math.abs(text.length - READABLE_LENGTH[corpus.language]);
  const [example] = examples.toSorted((a, b) => awkwardness(a) - awkwardness(b));
  return { query, total, count, rates, example };
}

const figure = ({ count, total }) =>
  count !== null ? number(count) : total.bound ? `< ${number(total.bound)}` : t("unknown");

/** Shares are shown only where the counts are known, or all but known, and of one unit. */
function overview(answers) {
  const sum = answers.reduce((total, { count }) => total + count, 0);
  const inSentences = ({ total, count }) => total.occurrences === null && count !== null;
  const hasShares =
    sum && answers.every((a) => (a.count !== null || a.total.bound) && !inSentences(a));
  const rows = answers.map((answer) => ({
    label: answer.query,
    note: inSentences(answer)
      ? t("sentences")
      : hasShares && answer.count !== null && percent(answer.count / sum),
    value: answer.count,
    shown: figure(answer),
  }));
  const title = element("h3", {}, t("occurrences in the corpus"));
  return element(
    "div",
    { className: "panel padded overview" },
    title,
    chart(rows, corpus.language),
  );
}

/** The bars of all the cards share one scale. */
function card({ query, total, rates, example }, highest, state) {
  const rows = rates.map(({ domain, count, per_million }) =>
    element(
      "div",
      {
        className: domain === state.domain ? "bar chosen" : "bar",
        title: count === null ? "" : number(count),
      },
      element("span", { className: "label" }, domain),
      track(per_million / highest),
      element("span", { className: "value" }, rate(per_million)),
    ),
  );
  const isKnown = rates.some(({ count }) => count !== null);
  const href = address({ view: "explore", pattern: query, phrase: "*", ...scope(state) });
  return element(
    "article",
    { className: "panel padded" },
    element("h2", { className: "phrase", lang: corpus.language }, element("a", { href }, query)),
    total.hint && note(remark(total.hint)),
    isKnown && element("h3", {}, t(`${rates[0].unit} per million tokens`)),
    isKnown
      ? element("div", { className: "bars rates" }, ...rows)
      : note(t("These counts do not hold it. It may be too rare or too long for them.")),
    example && element("ol", { className: "sentences" }, sentence(example)),
  );
}

byId("another").onclick = () => {
  addField();
  fields.lastChild.focus();
};
fields.oninput = () => {
  const typed = [...fields.children].map(({ value }) => value.trim());
  type({ phrases: [...new Set(typed)].filter(Boolean).join("\n") });
};
byId("compare-form").onsubmit = (event) => {
  event.preventDefault();
  change({});
};
