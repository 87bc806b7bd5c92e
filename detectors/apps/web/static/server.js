// Requests to the server, and which of its corpora they are about.
// A request whose signal is aborted throws, so a late reply never reaches the page.

const REMEMBERED = 200;
const answers = new Map();

export const corpora = new Map();
export let corpus;

export function chooseCorpus(language) {
  corpus = corpora.get(language) ?? corpus;
}

async function request(route, options, read) {
  const response = await fetch(`api/${route}`, options).catch(() => {
    throw new Error("The server does not answer. Start it again with: ngramdb serve");
  });
  if (!response.ok) {
    const body = await response.json().catch(() => ({}));
    throw new Error(body.error ?? `The server answered with status ${response.status}.`);
  }
  const answer = await response[read]();
  options.signal?.throwIfAborted();
  return answer;
}

/** The counts do not change while they are served, so a view can be drawn again at no cost. */
export async function get(route, parameters = {}, signal) {
  const given = Object.entries({ language: corpus?.language, ...parameters });
  const url = `${route}?${new URLSearchParams(given.filter(([, value]) => value))}`;
  const answer = await (answers.get(url) ?? request(url, { signal }, "json"));
  signal?.throwIfAborted();
  answers.set(url, answer);
  if (answers.size > REMEMBERED) answers.delete(answers.keys().next().value);
  return answer;
}

/** A file's text and format. The server reads it, and keeps nothing. */
export const upload = (file) =>
  request(
    `read?${new URLSearchParams({ name: file.name })}`,
    { method: "POST", body: file },
    "json",
  );

export function post(route, fields, signal, read = "json") {
  const body = JSON.stringify({ language: corpus.language, ...fields });
  const headers = { "Content-Type": "application/json" };
  return request(route, { method: "POST", headers, body, signal }, read);
}
