// Building the page. Strings only ever become text nodes, so no text can turn into markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

export const button = (properties, ...children) =>
  element("button", { type: "button", ...properties }, ...children);

export const number = (value, maximumFractionDigits = 0) =>
  value.toLocaleString("en", { maximumFractionDigits });

export const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

export function say(status, message, state = "") {
  status.textContent = message;
  status.className = `status ${state}`;
}

/** Rows of a bar chart, from {label, value, shown, note, onclick}. A null value is unknown. */
export function bars(rows, lang) {
  const largest = Math.max(...rows.map((row) => row.value ?? 0)) || 1;
  return rows.map(({ label, value, shown, note, onclick }) => {
    const fill = element("span");
    fill.style.width = value ? `max(2px, ${(100 * value) / largest}%)` : "0";
    return (onclick ? button : element.bind(null, "div"))(
      { className: "bar", onclick },
      element("span", { className: "label", lang }, label, note && element("small", {}, note)),
      element("span", { className: "track" }, fill),
      element("span", { className: "value" }, shown || (value === null ? "unknown" : number(value))),
    );
  });
}

/** Returns a function that starts a task, and aborts the one that it started before. */
export function latestOnly(status) {
  let controller;
  return async (task) => {
    controller?.abort();
    const { signal } = (controller = new AbortController());
    try {
      await task(signal);
    } catch (error) {
      if (!signal.aborted) say(status, error.message, "failed");
    }
  };
}
