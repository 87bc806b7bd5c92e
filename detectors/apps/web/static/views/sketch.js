// The Sketch view: a word's typical partners in each relation, or those of two words side by side.

import { button, byId, cite, element, say, track } from "../dom.js";
import { corpus, get } from "../server.js";
import { change, go, scope, type } from "../state.js";
import { choice, scopeControls } from "../tables.js";
import { counted, decimal, number, percent, t, term } from "../words.js";
import { SAMPLES } from "./samples.js";
import { openExamples } from "./usage.js";

const LENGTHS = [
  ["5", "5"],
  ["", "10"],
  ["25", "25"],
  ["100", "100"],
];
/** A partner belongs to one word if that word's share of it is this many times the other's. */
const LEANING = 4;

const form = byId("sketch-form");
const status = byId("sketch-status");
const result = byId("sketch");

export async function draw(state, signal) {
  const { word = "", other = "", limit } = state;
  form.elements.word.value = word;
  form.elements.other.value = other;
  const narrowing = corpus.has_text ? scopeControls(state) : [];
  byId("sketch-scope").replaceChildren(...narrowing, choice(state, "Partners", "limit", LENGTHS));
  result.replaceChildren();
  if (!word) {
    say(status, t("Which words does a word keep company with? Give one, or two to compare."));
    result.append(element("div", { className: "samples" }, ...samples()));
    return form.elements.word.focus();
  }
  say(status, t("Looking…"), "busy");
  const answer = await get("sketch", { word, other, limit, ...scope(state) }, signal);
  cite(answer);
  const { lemmas, partners } = answer;
  const roles = grouped(partners, ({ relation, end }) => `${relation} ${end}`);
  const guide = other
    ? "A bar is the partner's share of that word's uses in the relation."
    : "The most typical come first. A bar is the score, logDice, and the figure is the count.";
  say(status, t(roles.length ? guide : "The corpus has too little of this word to sketch it."));
  const cards = roles.map((rows) =>
    element(
      "article",
      { className: "panel padded" },
      element("h2", {}, titleOf(rows[0], lemmas)),
      other ? facing(rows, lemmas, state) : ranked(rows, state),
    ),
  );
  result.append(element("div", { className: other ? "columns two" : "columns" }, ...cards));
}

const samples = () =>
  SAMPLES[corpus.language].sketches.map(([word, other]) =>
    button(
      { className: "panel", onclick: () => go({ view: "sketch", word, other }) },
      element("code", { lang: corpus.language }, other ? `${word} / ${other}` : word),
    ),
  );

function grouped(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return [...groups.values()];
}

/** The server's English title, with the words taken out, names its Japanese one. */
function titleOf({ title }, lemmas) {
  const words = lemmas.join(" / ");
  for (let at = title.indexOf(words); at >= 0; at = title.indexOf(words, at + 1)) {
    const template = `${title.slice(0, at)}{0}${title.slice(at + words.length)}`;
    if (t(template, words) !== title) return t(template, words);
  }
  return title;
}

const nameOf = ({ word, is_label }) =>
  element(
    "span",
    { className: is_label ? "label grammar" : "label", lang: is_label ? "" : corpus.language },
    is_label ? term(word) : word,
  );

/** A partner leads to its sentences or, without the text, to its own sketch. */
function opener(row, state) {
  const title = `${counted(row.occurrences, "occurrence")} · ${percent(row.share)} · logDice ${decimal(row.score, 1)}`;
  if (corpus.has_text) return { title, onclick: () => openExamples(row.query, scope(state)) };
  if (row.is_label) return { title, disabled: true };
  return { title, onclick: () => change({ word: row.word, other: "" }) };
}

function ranked(rows, state) {
  // A label such as "past" goes with every verb, so its share says more than its score.
  const size = (row) => (row.is_label ? row.share : Math.max(row.score, 0) / 14);
  const ordered = rows[0].is_label ? rows.toSorted((a, b) => b.share - a.share) : rows;
  const lines = ordered.map((row) =>
    button(
      { className: "bar", ...opener(row, state) },
      nameOf(row),
      track(size(row)),
      element(
        "span",
        { className: "value" },
        row.is_label ? percent(row.share) : number(row.occurrences),
      ),
    ),
  );
  return element("div", { className: "bars" }, ...lines);
}

/** The first word's bars run to the left of each partner, and the second's to the right. */
function facing(rows, lemmas, state) {
  const largest = Math.max(...rows.map(({ share }) => share));
  const wing = (row, side) =>
    row
      ? button(
          {
            className: `wing ${side}`,
            ariaLabel: `${row.lemma}, ${row.word}: ${row.occurrences}`,
            ...opener(row, state),
          },
          track(row.share / largest),
          element("span", { className: "value" }, number(row.occurrences)),
        )
      : element("span", { className: `wing ${side}` });
  const lines = grouped(rows, ({ word }) => word).flatMap((pair) => {
    const first = pair.find(({ lemma }) => lemma === lemmas[0]);
    const second = pair.findLast((row) => row.lemma === lemmas[1] && row !== first);
    const [left, right] = [first?.share ?? 0, second?.share ?? 0];
    const name = nameOf(pair[0]);
    name.classList.add(
      left > LEANING * right ? "first" : right > LEANING * left ? "second" : "both",
    );
    return [wing(first, "first"), name, wing(second, "second")];
  });
  const [first, second] = ["first", "second"].map((side, n) =>
    element("b", { className: side, lang: corpus.language }, lemmas[n]),
  );
  return element("div", { className: "facing" }, first, element("span"), second, ...lines);
}

form.oninput = ({ target }) => type({ [target.name]: target.value.trim() });
form.onsubmit = (event) => {
  event.preventDefault();
  change({});
};
