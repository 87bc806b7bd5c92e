// The Overlap view: a text with the stretches that the corpus has painted in.

import { bars, button, byId, element, latestOnly, number, plural, say } from "./dom.js";
import { SAMPLES } from "./samples.js";
import { corpus, post } from "./server.js";
import { percent, labelled } from "./tables.js";
import { openExamples } from "./usage.js";

const LONG_STRETCH = 10;
const LISTED = 100;

const input = byId("overlap-text");
const shortest = byId("min-tokens");
const status = byId("overlap-status");
const results = byId("overlap-results");
const start = latestOnly(status);

export function reset() {
  results.hidden = true;
  start(() => say(status, ""));
}

export const show = () => input.focus();

function find() {
  start(async (signal) => {
    const text = input.value;
    say(status, "Searching…", "busy");
    results.hidden = true;
    const fields = { text, min_tokens: shortest.valueAsNumber || null };
    const found = await (await post("overlap", fields, signal)).json();
    const { tokens, covered, min_tokens: least, caveat, stretches, ngrams } = found;
    shortest.placeholder = least;
    const summary =
      `${number(covered)} of ${plural(tokens, "token")} (${percent(covered / (tokens || 1))}) ` +
      `lie in stretches of ${least} or more that the corpus has.`;
    say(status, [summary, caveat].filter(Boolean).join(" "));
    byId("painted").replaceChildren(painted([...text], stretches));
    byId("stretches").replaceChildren(stretches.length ? listed(stretches) : "");
    const rows = ngrams.map(({ n, share }) => ({ label: `${n}`, value: share, shown: percent(share) }));
    byId("attested").replaceChildren(...bars(rows, ""));
    results.hidden = !tokens;
  });
}

/** Stretches may overlap. Each piece of the text goes to the longest stretch that covers it. */
function painted(characters, stretches) {
  const owners = new Array(characters.length).fill(null);
  for (const stretch of stretches.toSorted((a, b) => a.tokens - b.tokens)) {
    owners.fill(stretch, stretch.start, stretch.end);
  }
  const nodes = document.createDocumentFragment();
  for (let from = 0, to = 1; from < owners.length; to++) {
    if (owners[to] === owners[from]) continue;
    const text = characters.slice(from, to).join("");
    nodes.append(owners[from] ? mark(owners[from], text) : text);
    from = to;
  }
  return nodes;
}

const mark = ({ text, tokens, occurrences, query }, piece) =>
  element(
    "mark",
    {
      className: tokens >= LONG_STRETCH ? "long" : "",
      title: `${text}\n${plural(occurrences, "occurrence")}`,
      onclick: () => openExamples(query, ""),
    },
    piece,
  );

function listed(stretches) {
  const longest = stretches.toSorted((a, b) => b.tokens - a.tokens).slice(0, LISTED);
  const rows = longest.map(({ text, tokens, occurrences, query, sources }) => [
    button({ className: "quiet", onclick: () => openExamples(query, "") }, text),
    number(tokens),
    number(occurrences),
    element("small", {}, sources.map(({ domain, id }) => `${domain} · ${id}`).join("\n")),
  ]);
  const heading = stretches.length > LISTED ? `The ${LISTED} longest stretches` : "Stretch";
  return labelled([[heading], ["Tokens", "numeric"], ["Occurrences", "numeric"], ["Found in"]], rows);
}

byId("overlap-form").onsubmit = (event) => {
  event.preventDefault();
  find();
};
byId("overlap-sample").onclick = () => {
  input.value = SAMPLES[corpus.language].text;
  find();
};
