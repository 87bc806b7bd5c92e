// The Keywords view: the words and phrases that set one domain apart.

import { button, byId, element, latestOnly, number, say } from "./dom.js";
import { go } from "./route.js";
import { corpus, get } from "./server.js";
import { decimal, labelled } from "./tables.js";
import { joined, openExamples } from "./usage.js";

const ROWS = 50;
const FIELDS = ["domain", "against", "order"];

const form = byId("keywords-form");
const status = byId("keywords-status");
const result = byId("keywords");
const start = latestOnly(status);

export function reset() {
  const domains = Object.keys(corpus.domains);
  form.elements.domain.replaceChildren(...domains.map((name) => new Option(name, name)));
  form.hidden = domains.length < 2;
  result.hidden = true;
}

export function show(parameters) {
  start(async (signal) => {
    result.hidden = true;
    if (form.hidden) return say(status, "Keywords compare two domains, and this corpus has fewer.");
    const { domain = Object.keys(corpus.domains)[0], against = "", order = "1" } = parameters;
    const asked = { domain, against, order };
    for (const name of FIELDS) form.elements[name].value = asked[name];
    say(status, "Comparing…", "busy");
    const { keywords } = await get("keywords", { ...asked, limit: ROWS }, signal);
    say(status, remark(keywords));
    const rows = keywords.map((keyword) => row(keyword, domain));
    result.replaceChildren(labelled(columns(domain, against), rows));
    result.hidden = !rows.length;
  });
}

function remark(keywords) {
  if (!keywords.length) return "Nothing that occurs twice is more frequent there.";
  return keywords[0].documents === null
    ? "These counts do not know their documents, so one document's names may rank high."
    : "Rates are per million tokens. A phrase that keeps to a few documents ranks lower.";
}

const columns = (domain, against) => [
  ["Phrase"],
  ["Score", "numeric", "The ratio of the two rates, as a power of 2, less for low dispersion"],
  [`In ${domain}`, "numeric"],
  [`In ${against || "the rest"}`, "numeric"],
  ["Documents", "numeric"],
  ["Dispersion", "numeric", "0 is all in one document, and 1 is as spread out as by chance"],
];

const row = (keyword, domain) => [
  button(
    { className: "quiet", onclick: () => openExamples(keyword.query, domain) },
    element("span", { lang: corpus.language }, joined(keyword.phrase)),
  ),
  decimal(keyword.score),
  decimal(keyword.per_million, 1),
  decimal(keyword.against_per_million, 1),
  keyword.documents === null ? "unknown" : number(keyword.documents),
  decimal(keyword.dispersion),
];

form.onchange = () => {
  const asked = Object.fromEntries(new FormData(form));
  go("keywords", { ...asked, against: asked.against === asked.domain ? "" : asked.against });
};
