// The Explore view: the phrases that fit a pattern, and the use of the one that is chosen.

import { bars, button, byId, element, latestOnly, plural, say } from "./dom.js";
import { go } from "./route.js";
import { SAMPLES } from "./samples.js";
import { corpus, get } from "./server.js";
import { OPERATOR, joined, usageIn } from "./usage.js";

const FIRST_PAGE = 20;
const MOST_PHRASES = 500;

const input = byId("pattern");
const status = byId("explore-status");
const results = byId("explore-results");
const phrases = byId("phrases");
const start = latestOnly(status);
const showUsage = usageIn(byId("usage"));

export function reset() {
  input.value = "";
  results.hidden = true;
  start(() => say(status, ""));
  byId("patterns").replaceChildren(
    ...SAMPLES[corpus.language].patterns
      .filter(([pattern]) => corpus.has_text || !OPERATOR.test(pattern))
      .map(([pattern, meaning]) =>
        button(
          { className: "panel", onclick: () => go("explore", { pattern }) },
          element("code", { lang: corpus.language }, pattern),
          element("small", {}, meaning),
        ),
      ),
  );
}

export function show({ pattern, domain = "" }) {
  if (!pattern) return input.focus();
  input.value = pattern;
  byId("domain").value = domain;
  search(pattern, domain, FIRST_PAGE);
}

function search(pattern, domain, limit) {
  start(async (signal) => {
    say(status, "Searching…", "busy");
    results.hidden = limit === FIRST_PAGE;
    const total = await get("count", { query: pattern, domain }, signal);
    if (total.occurrences === null && total.sentences === null && OPERATOR.test(pattern)) {
      throw new Error("AND, OR and NEAR need the corpus's text, and these counts come without it.");
    }
    // AND, OR and NEAR match sentences, so they have no phrases to rank.
    const ranked = total.occurrences !== null || total.sentences === null;
    const { matches, caveat } = ranked
      ? await get("search", { pattern, domain, limit }, signal)
      : { matches: [] };
    say(status, summary(total, matches, caveat));
    // The pattern can be chosen as a whole, to read all its matches in one concordance.
    byId("whole-pattern").hidden = matches.length < 2;
    byId("whole-pattern").onclick = ({ currentTarget }) => choose(currentTarget, pattern, domain);
    const rows = matches.map(({ phrase, query, occurrences }) => ({
      label: joined(phrase),
      value: occurrences,
      onclick: ({ currentTarget }) => choose(currentTarget, query, domain, phrase.split(" ")),
    }));
    phrases.replaceChildren(...bars(rows, corpus.language));
    byId("phrases-panel").hidden = !matches.length;
    byId("more").hidden = matches.length < limit || limit >= MOST_PHRASES;
    byId("more").onclick = () => search(pattern, domain, limit * 5);
    results.hidden = !matches.length && !total.documents;
    if (results.hidden) return;
    const [first] = matches;
    choose(phrases.firstChild, first?.query ?? pattern, domain, first?.phrase.split(" "), false);
  });
}

function summary(total, matches, caveat) {
  const counts = ["occurrence", "sentence", "document"]
    .filter((unit) => total[`${unit}s`] !== null)
    .map((unit) => plural(total[`${unit}s`], unit));
  if (!counts.length && !matches.length) counts.push("None found");
  return [...counts, total.hint, caveat].filter(Boolean).join(" · ");
}

async function choose(row, query, domain, tokens, reveal = true) {
  for (const other of [byId("whole-pattern"), ...phrases.children]) {
    other.ariaPressed = String(other === row);
  }
  await showUsage(query, domain, tokens);
  if (reveal) byId("usage").firstChild.scrollIntoView({ block: "nearest" });
}

byId("explore-form").onsubmit = (event) => {
  event.preventDefault();
  go("explore", { pattern: input.value.trim(), domain: byId("domain").value });
};
byId("domain").onchange = () => input.value && byId("explore-form").requestSubmit();
phrases.onkeydown = (event) => {
  const sibling = { ArrowDown: "nextSibling", ArrowUp: "previousSibling" }[event.key];
  if (!sibling) return;
  event.preventDefault();
  event.target[sibling]?.focus();
};
