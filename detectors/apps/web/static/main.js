// Starts the page, and draws the view that the address names.

import * as check from "./check/check.js";
import { byId, element, fail, latestOnly } from "./dom.js";
import { chooseCorpus, corpora, corpus, get } from "./server.js";
import { address, current, go, record, redraw } from "./state.js";
import { recall, remember } from "./storage.js";
import * as compare from "./views/compare.js";
import * as explore from "./views/explore.js";
import * as keywords from "./views/keywords.js";
import * as overlap from "./views/overlap.js";
import * as sketch from "./views/sketch.js";
import * as sql from "./views/sql.js";
import { counted, messages, speak, t } from "./words.js";

const VIEWS = { check, compare, explore, sketch, keywords, overlap, sql };
const LANGUAGE_NAMES = { en: "English", ja: "日本語" };
const STARTER = "Starter counts";

const languages = byId("language");
const links = Object.fromEntries(
  Object.keys(VIEWS).map((name) => [name, document.querySelector(`nav a[href="#${name}"]`)]),
);
const lastStates = new Map();
const drawing = latestOnly();

function draw() {
  chooseCorpus(current().language);
  record({
    language: corpus.language,
    view: Object.hasOwn(VIEWS, current().view) ? current().view : "check",
  });
  const state = current();
  byId("examples").close();
  drawFrame(state.view);
  const focused = document.activeElement.dataset.key;
  drawing(byId(`${state.view}-status`), async (signal) => {
    await VIEWS[state.view].draw(state, signal);
    if (focused && document.activeElement === document.body) {
      document.querySelector(`[data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
    }
  });
}

function drawFrame(view) {
  for (const [name, link] of Object.entries(links)) {
    link.ariaCurrent = name === view ? "page" : null;
    byId(`${name}-view`).hidden = name !== view;
  }
  document.title = `${links[view].textContent} · ngramdb`;
  languages.value = corpus.language;
  for (const node of document.querySelectorAll("[data-corpus]")) node.lang = corpus.language;
  const { name, tokens, documents, fingerprint } = corpus;
  byId("corpus").replaceChildren(
    element("span", {}, name === STARTER ? t(name) : name),
    element("span", {}, counted(tokens, "token")),
    documents ? element("span", {}, counted(documents, "document")) : "",
    element("span", { title: fingerprint }, t("fingerprint {0}", fingerprint.slice(0, 16))),
    element("span", { id: "tagger" }),
    element("span", { id: "slice" }),
  );
}

/** Each view opens as it was left. */
function leaveFor(view, language) {
  lastStates.set(`${current().view} ${corpus.language}`, current());
  go(lastStates.get(`${view} ${language}`) ?? { view, language });
}

try {
  for (const served of (await get("info")).corpora) {
    corpora.set(served.language, served);
    languages.append(new Option(LANGUAGE_NAMES[served.language], served.language));
  }
  const [first] = corpora.values();
  const preferred = navigator.language.slice(0, 2);
  chooseCorpus(first.language);
  if (first.name === STARTER) chooseCorpus(preferred);
  languages.hidden = corpora.size < 2;
  languages.onchange = () => leaveFor(current().view, languages.value);
  for (const [view, link] of Object.entries(links)) {
    link.onclick = (event) => {
      link.href = address({ view });
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      leaveFor(view, corpus.language);
    };
  }
  speak(recall("messages") ?? (preferred === "ja" ? "ja" : first.messages));
  byId("messages").value = messages;
  byId("messages").onchange = ({ target }) => {
    remember("messages", target.value);
    speak(target.value);
    redraw();
  };
  document.addEventListener("statechange", draw);
  draw();
} catch (error) {
  fail(byId("page-status"), error);
}
