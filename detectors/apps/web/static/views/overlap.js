// The Overlap view: a text with the stretches that the corpus has painted in.

import { bars, button, byId, cite, element, say } from "../dom.js";
import { corpus, post } from "../server.js";
import { change, current, type } from "../state.js";
import { condition, table } from "../tables.js";
import { counted, number, percent, remark, t } from "../words.js";
import { SAMPLES } from "./samples.js";
import { openExamples } from "./usage.js";

const LONG_STRETCH = 10;
const LISTED = 100;

const input = byId("overlap-text");
const shortest = byId("min-tokens");
const status = byId("overlap-status");
const results = byId("overlap-results");

/** `find` is set once the text has been sent, and no longer while it is being typed. */
export async function draw({ text = "", min_tokens = "", where, find }, signal) {
  input.value = text;
  byId("overlap-scope").replaceChildren(...condition({ where }));
  shortest.value = min_tokens;
  results.hidden = true;
  say(status, "");
  if (!find || !text) return input.focus();
  say(status, t("Searching…"), "busy");
  const found = await post("overlap", { text, min_tokens: min_tokens || null, where }, signal);
  const { tokens, covered, min_tokens: least, caveat, stretches, ngrams } = found;
  cite(found);
  shortest.placeholder = least;
  const figures = [
    number(covered),
    counted(tokens, "token"),
    percent(covered / (tokens || 1)),
    least,
  ];
  const summary = t(
    "{0} of {1} ({2}) lie in stretches of {3} or more that the corpus has.",
    ...figures,
  );
  say(status, [summary, remark(caveat)].filter(Boolean).join(" "));
  byId("painted").replaceChildren(painted([...text], stretches));
  byId("stretches").replaceChildren(stretches.length ? listed(stretches) : "");
  const rows = ngrams.map(({ n, share }) => ({
    label: `${n}`,
    value: share,
    shown: percent(share),
  }));
  byId("attested").replaceChildren(...bars(rows, ""));
  results.hidden = !tokens;
}

const showSentences = (query) => openExamples(query, { where: current().where });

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
      title: `${text}\n${counted(occurrences, "occurrence")}`,
      onclick: () => showSentences(query),
    },
    piece,
  );

function listed(stretches) {
  const longest = stretches.toSorted((a, b) => b.tokens - a.tokens).slice(0, LISTED);
  const rows = longest.map(({ text, tokens, occurrences, query, sources }) => [
    button({ className: "quiet", onclick: () => showSentences(query) }, text),
    number(tokens),
    number(occurrences),
    element("small", {}, sources.map(({ domain, id }) => `${domain} · ${id}`).join("\n")),
  ]);
  const heading = stretches.length > LISTED ? t("The {0} longest stretches", LISTED) : t("Stretch");
  const counts = ["Tokens", "Occurrences"].map((name) => [t(name), "numeric"]);
  return table([[heading], ...counts, [t("Found in")]], rows);
}

const typed = () => ({ text: input.value, min_tokens: shortest.value });

input.oninput = shortest.oninput = () => type({ ...typed(), find: "" });
byId("overlap-form").onsubmit = (event) => {
  event.preventDefault();
  change({ ...typed(), find: "1" });
};
byId("overlap-sample").onclick = () => change({ text: SAMPLES[corpus.language].text, find: "1" });
