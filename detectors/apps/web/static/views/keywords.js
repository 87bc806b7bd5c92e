// The Keywords view: the words and phrases that set one domain apart.

import { button, byId, cite, element, say } from "../dom.js";
import { corpus, get } from "../server.js";
import {
  CLASSES,
  UNITS,
  choice,
  condition,
  domainOptions,
  labelled,
  list,
  table,
} from "../tables.js";
import { counted, decimal, number, t } from "../words.js";
import { joined, openExamples } from "./usage.js";

const ROWS = 50;

const status = byId("keywords-status");
const result = byId("keywords");

export async function draw(given, signal) {
  const [first, second] = Object.keys(corpus.domains);
  const state = { domain: first, ...given };
  if (state.against === state.domain) state.against = "";
  const { domain, against, order, where } = state;
  const hasGrammar = corpus.has_tags && !order;
  result.hidden = true;
  byId("keywords-form").replaceChildren(...(second ? controls(state, hasGrammar) : []));
  if (!second) return say(status, t("Keywords compare two domains, and this corpus has fewer."));
  say(status, t("Comparing…"), "busy");
  const kind = hasGrammar && { by: state.unit, word_class: state.class };
  const answer = await get(
    "keywords",
    { domain, against, order, where, ...kind, limit: ROWS },
    signal,
  );
  cite(answer);
  say(status, t(remark(answer.keywords)));
  const rows = answer.keywords.map((keyword) => row(keyword, { domain, where }));
  result.replaceChildren(table(columns(domain, against), rows));
  result.hidden = !rows.length;
}

function controls(state, hasGrammar) {
  const lengths = [1, 2, 3, 4, 5].map((n) => [n > 1 ? `${n}` : "", counted(n, "token")]);
  return [
    labelled("Typical of", list(state, "domain", domainOptions())),
    labelled("Against", list(state, "against", domainOptions("All the others"))),
    labelled("Length", list(state, "order", lengths)),
    ...condition(state),
    ...(hasGrammar
      ? [choice(state, "Count", "unit", UNITS), choice(state, "Class", "class", CLASSES)]
      : []),
  ];
}

function remark(keywords) {
  if (!keywords.length) return "Nothing that occurs twice is more frequent there.";
  return keywords[0].documents === null
    ? "These counts do not know their documents, so one document's names may rank high."
    : "Rates are per million tokens. A phrase that keeps to a few documents ranks lower.";
}

const columns = (domain, against) => [
  [t("Phrase")],
  [
    t("Score"),
    "numeric",
    t("The ratio of the two rates, as a power of 2, less for low dispersion"),
  ],
  [t("In {0}", domain), "numeric"],
  [against ? t("In {0}", against) : t("In the rest"), "numeric"],
  [t("Documents"), "numeric"],
  [t("Dispersion"), "numeric", t("0 is all in one document, and 1 is as spread out as by chance")],
];

const row = (keyword, part) => [
  button(
    { className: "quiet", onclick: () => openExamples(keyword.query, part) },
    element("span", { lang: corpus.language }, joined(keyword.phrase)),
  ),
  decimal(keyword.score),
  decimal(keyword.per_million, 1),
  decimal(keyword.against_per_million, 1),
  keyword.documents === null ? t("unknown") : number(keyword.documents),
  decimal(keyword.dispersion),
];
