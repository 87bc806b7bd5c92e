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

export const recall = (name) => recallAll(name)[0];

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
