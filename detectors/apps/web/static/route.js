// The address holds the view and its question, so that Back works and a result can be linked to.

import { corpus } from "./server.js";

export function currentRoute() {
  const [view, ...rest] = location.hash.slice(1).split("?");
  return { view, parameters: Object.fromEntries(new URLSearchParams(rest.join("?"))) };
}

export function address(view, parameters) {
  const given = Object.entries({ ...parameters, language: corpus.language });
  return `#${view}?${new URLSearchParams(given.filter(([, value]) => value))}`;
}

export function go(view, parameters) {
  const target = address(view, parameters);
  if (target === location.hash) window.dispatchEvent(new Event("hashchange"));
  else location.hash = target;
}
