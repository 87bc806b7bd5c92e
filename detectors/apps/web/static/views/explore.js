// The Explore view: the phrases that fit a pattern, and the use of the one that is chosen.

import { bars, button, byId, cite, element, say } from "../dom.js";
import { corpus, get } from "../server.js";
import { change, go, scope, type } from "../state.js";
import { choice, controls, labelled, list, scopeControls } from "../tables.js";
import { counted, remark, t } from "../words.js";
import { SAMPLES } from "./samples.js";
import { OPERATOR, drawUsage, joined } from "./usage.js";

const FIRST_PAGE = 20;
const MOST_PHRASES = 500;
/** The value of `phrase` that chooses all the matches together. */
const WHOLE = "*";
const GROUPINGS = { "": "Words", lemma: "Lemmas", class: "Classes", tag: "Tags" };
const UNCHOSEN = { phrase: "", spelling: "", rows: "" };

const input = byId("pattern");
const status = byId("explore-status");
const results = byId("explore-results");
const panel = byId("phrases-panel");
let searched;

export async function draw(state, signal) {
  const { pattern = "", by, slot } = state;
  const limit = Number(state.rows) || FIRST_PAGE;
  input.value = pattern;
  byId("explore-scope").replaceChildren(...scopeControls(state));
  byId("patterns").replaceChildren(...samples());
  const question = JSON.stringify([corpus.language, pattern, scope(state)]);
  results.hidden ||= question !== searched;
  searched = question;
  say(status, pattern && t("Searching…"), pattern && "busy");
  if (!pattern) return input.focus();
  const total = await get("count", { query: pattern, ...scope(state) }, signal);
  if (total.occurrences === null && total.sentences === null && OPERATOR.test(pattern)) {
    throw new Error("AND, OR and NEAR need the corpus's text, and these counts come without it.");
  }
  // AND, OR and NEAR match sentences, so they have no phrases to rank.
  const found =
    total.occurrences !== null || total.sentences === null
      ? await get("search", { pattern, limit, by, slot, ...scope(state) }, signal)
      : { matches: [], absent: [] };
  cite(total, found);
  say(status, summary(total, found));
  const rows = [...found.matches, ...found.absent];
  const subject = subjectOf(state, rows);
  panel.replaceChildren(...phraseList(state, found, subject, limit));
  panel.hidden = !rows.length;
  results.hidden = !rows.length && !total.documents;
  if (results.hidden) return;
  await drawUsage(byId("usage"), subject, state, signal);
}

function samples() {
  const offered = SAMPLES[corpus.language].patterns.filter(([, , need]) => !need || corpus[need]);
  return offered.map(([pattern, meaning]) =>
    button(
      { className: "panel", onclick: () => go({ view: "explore", pattern }) },
      element("code", { lang: corpus.language }, pattern),
      element("small", {}, t(meaning)),
    ),
  );
}

function summary(total, { matches, caveat }) {
  const counts = ["occurrence", "sentence", "document"]
    .filter((unit) => total[`${unit}s`] !== null)
    .map((unit) => counted(total[`${unit}s`], unit));
  if (!counts.length && !matches.length) counts.push(t("None found"));
  return [...counts, remark(total.hint), remark(caveat)].filter(Boolean).join(" · ");
}

/** The chosen row, or else the first, or else the whole pattern. */
function subjectOf({ pattern, phrase }, rows) {
  const isWhole = phrase === WHOLE && rows.length !== 1;
  const row = isWhole
    ? undefined
    : phrase && phrase !== WHOLE
      ? rows.find(({ query }) => query === phrase)
      : rows[0];
  if (!row?.query) return { query: phrase && phrase !== WHOLE ? phrase : pattern };
  return {
    query: row.query,
    tokens: /=>|\ssite:/.test(row.query) ? undefined : row.phrase.split(" "),
  };
}

function phraseList(state, { matches, absent, items = [] }, subject, limit) {
  const choose = (phrase) => () => {
    change({ phrase, spelling: "" });
    if (!matchMedia("(max-width: 860px)").matches) return;
    byId("usage").scrollIntoView({ block: "start" });
  };
  const rows = [...matches, ...absent].map(({ phrase, query, occurrences }) => ({
    label: joined(phrase),
    value: occurrences,
    chosen: query === subject.query,
    onclick: query ? choose(query) : undefined,
  }));
  const whole = { id: "whole-pattern", key: "whole", onclick: choose(WHOLE) };
  const isWhole = String(subject.query === state.pattern);
  const slots = [
    ["", t("The whole match")],
    ...items.map((item, n) => [`${n + 1}`, `${n + 1}: ${item}`]),
  ];
  const isOpen = matches.length > 1 || state.by || state.slot;
  const hasMore = matches.length >= limit && limit < MOST_PHRASES;
  return [
    rows.length > 1 && button({ ...whole, ariaPressed: isWhole }, t("All together")),
    element("h2", {}, t("Phrases")),
    isOpen &&
      controls(
        corpus.has_tags && choice(state, "Group by", "by", GROUPINGS, UNCHOSEN),
        items.length > 1 && labelled("Part", list(state, "slot", slots, UNCHOSEN)),
      ),
    element("div", { id: "phrases", className: "bars" }, ...bars(rows, corpus.language)),
    hasMore && button({ id: "more", onclick: () => change({ rows: limit * 5 }) }, t("Show more")),
  ].filter(Boolean);
}

input.oninput = () => type({ pattern: input.value.trim(), by: "", slot: "", ...UNCHOSEN });
byId("explore-form").onsubmit = (event) => {
  event.preventDefault();
  change({});
};
panel.onkeydown = (event) => {
  const sibling = { ArrowDown: "nextSibling", ArrowUp: "previousSibling" }[event.key];
  if (!sibling || !event.target.matches(".bar")) return;
  event.preventDefault();
  event.target[sibling]?.focus();
};
