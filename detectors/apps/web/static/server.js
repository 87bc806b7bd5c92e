// Requests to the server, and which of its corpora they are about.

export const corpora = new Map();
export let corpus;

export function chooseCorpus(language) {
  if (corpus?.language === language || !corpora.has(language)) return;
  corpus = corpora.get(language);
  document.dispatchEvent(new Event("corpuschange"));
}

async function request(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("The server does not answer. Start it again with: ngramdb serve");
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Error(body.error ?? `The server answered with status ${response.status}.`);
}

export async function get(route, parameters = {}, signal) {
  const given = Object.entries({ language: corpus?.language, ...parameters });
  const query = new URLSearchParams(given.filter(([, value]) => value));
  return (await request(`api/${route}?${query}`, { signal })).json();
}

/** A file's text and format. The server reads it, and keeps nothing. */
export async function upload(file) {
  const query = new URLSearchParams({ name: file.name });
  return (await request(`api/read?${query}`, { method: "POST", body: file })).json();
}

export function post(route, fields, signal) {
  return request(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ language: corpus.language, ...fields }),
    signal,
  });
}
