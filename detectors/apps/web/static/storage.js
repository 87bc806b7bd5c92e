// What the page remembers across a reload. It never leaves the browser.

const PREFIX = "ngramdb.";

/** Everything stored under a name that starts like this. Storage may be switched off. */
export function recallAll(start) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start));
    return keys.sort().map((key) => JSON.parse(localStorage[key]));
  } catch {
    return [];
  }
}

export function recall(name) {
  try {
    return JSON.parse(localStorage[PREFIX + name]);
  } catch {
    return undefined;
  }
}

/** Returns whether it was stored. Undefined removes it. */
export function remember(name, value) {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + name);
    else localStorage.setItem(PREFIX + name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

// A draft's original file may be far too large for localStorage.
const files = new Map();

function inFileStore(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(`${PREFIX}files`);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", mode);
      const request = act(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => undefined);
}

export const recallFile = async (name) =>
  files.get(name) ?? inFileStore("readonly", (store) => store.get(name));

/** Undefined removes it. */
export function rememberFile(name, bytes) {
  files.set(name, bytes);
  return inFileStore("readwrite", (store) => (bytes ? store.put(bytes, name) : store.delete(name)));
}
