// Starts the page, and shows the view that the address names.

import * as check from "./check.js";
import { byId, element, say } from "./dom.js";
import * as explore from "./explore.js";
import * as keywords from "./keywords.js";
import * as overlap from "./overlap.js";
import { currentRoute } from "./route.js";
import { chooseCorpus, corpora, corpus, get } from "./server.js";
import * as sql from "./sql.js";
import { recall, remember } from "./storage.js";
import { counted, messages, speak, t } from "./words.js";

const VIEWS = { check, explore, keywords, overlap, sql };
const LANGUAGE_NAMES = { en: "English", ja: "日本語" };
const languages = byId("language");

function showView() {
  const { view, parameters } = currentRoute();
  const shown = Object.hasOwn(VIEWS, view) ? view : "check";
  chooseCorpus(parameters.language);
  byId("examples").close();
  for (const name of Object.keys(VIEWS)) {
    const link = document.querySelector(`nav a[href="#${name}"]`);
    link.ariaCurrent = name === shown ? "page" : null;
    byId(`${name}-view`).hidden = name !== shown;
    if (name === shown) document.title = `${link.textContent} · ngramdb`;
  }
  VIEWS[shown].show(parameters);
}

function showCorpus() {
  languages.value = corpus.language;
  for (const node of document.querySelectorAll("[data-corpus]")) node.lang = corpus.language;
  const domains = Object.keys(corpus.domains);
  for (const select of document.querySelectorAll("[data-domains]")) {
    const options = domains.map((name) => new Option(name, name));
    select.replaceChildren(new Option(t(select.dataset.domains), ""), ...options);
  }
  byId("domain").hidden = domains.length < 2;
  byId("register").parentNode.hidden =
    domains.length < 2 || !corpus.rules.some((rule) => rule.needs_domain);
  byId("corpus").replaceChildren(
    element("span", {}, t(corpus.name)),
    element("span", {}, counted(corpus.tokens, "token")),
    corpus.documents ? element("span", {}, counted(corpus.documents, "document")) : "",
    element(
      "span",
      { title: corpus.fingerprint },
      `fingerprint ${corpus.fingerprint.slice(0, 16)}`,
    ),
  );
  for (const view of Object.values(VIEWS)) view.reset();
}

try {
  for (const served of (await get("info")).corpora) {
    corpora.set(served.language, served);
    languages.append(new Option(LANGUAGE_NAMES[served.language], served.language));
  }
  languages.hidden = corpora.size < 2;
  languages.onchange = () => {
    history.replaceState(null, "", `#${currentRoute().view}`);
    chooseCorpus(languages.value);
    showView();
  };
  document.addEventListener("corpuschange", showCorpus);
  window.addEventListener("hashchange", showView);
  const preferred = navigator.language.slice(0, 2);
  const [served] = corpora.values();
  speak(recall("messages") ?? (preferred === "ja" ? "ja" : served.messages));
  byId("messages").value = messages;
  byId("messages").onchange = ({ target }) => {
    remember("messages", target.value);
    speak(target.value);
    showCorpus();
    showView();
  };
  chooseCorpus(corpora.has(preferred) ? preferred : languages.value);
  showView();
} catch (error) {
  say(byId("page-status"), error.message, "failed");
}
