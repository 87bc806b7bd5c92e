// The SQL view: a statement, its result, and the schema beside them.

import { button, byId, element, latestOnly, number, plural, say } from "./dom.js";
import { address } from "./route.js";
import { SAMPLES } from "./samples.js";
import { corpus, post } from "./server.js";
import { table } from "./tables.js";

const ROWS_SHOWN = 500;
const CELL_CHARACTERS = 500;
const SCHEMA = `SELECT table_name, list([column_name, data_type] ORDER BY ordinal_position)
  FROM information_schema.columns WHERE table_name NOT LIKE 'stored%'
  GROUP BY table_name ORDER BY table_name <> 'ngrams', table_name`;

const statement = byId("statement");
const status = byId("sql-status");
const result = byId("result");
const recipes = byId("recipes");
const start = latestOnly(status);
const startSchema = latestOnly(status);

export function reset() {
  const { statements } = SAMPLES[corpus.language];
  const options = statements.map(([name, sql]) => new Option(name, sql));
  recipes.replaceChildren(new Option("Examples…", ""), ...options);
  const untouched = !statement.value || statement.value === statement.defaultValue;
  statement.defaultValue = statements[0][1];
  if (untouched) statement.value = statement.defaultValue;
  byId("schema").replaceChildren();
  result.hidden = true;
  start(() => say(status, ""));
}

/** A statement from the address is shown and not run: another site may have written the link. */
export function show({ sql }) {
  if (sql) statement.value = sql;
  statement.focus();
  if (!byId("schema").hasChildNodes()) startSchema(showSchema);
}

async function showSchema(signal) {
  const { rows } = await (await post("sql", { sql: SCHEMA }, signal)).json();
  const tables = rows.map(([name, columns], index) =>
    element(
      "details",
      { open: index === 0 },
      element("summary", {}, name),
      ...columns.map(([column, type]) =>
        button(
          { className: "quiet", onclick: () => insert(column) },
          column,
          element("small", {}, type.toLowerCase()),
        ),
      ),
    ),
  );
  byId("schema").replaceChildren(...tables);
}

function insert(name) {
  statement.setRangeText(name, statement.selectionStart, statement.selectionEnd, "end");
  statement.focus();
}

function run() {
  start(async (signal) => {
    const sql = statement.value;
    const began = performance.now();
    history.replaceState(null, "", address("sql", { sql }));
    say(status, "Running…", "busy");
    result.hidden = true;
    const { columns, rows, truncated } = await (
      await post("sql", { sql, limit: ROWS_SHOWN }, signal)
    ).json();
    const size = plural(rows.length, "row");
    const time = `${number(performance.now() - began)} ms`;
    say(
      status,
      truncated ? `The first ${size} · ${time} · Download CSV for more` : `${size} · ${time}`,
    );
    result.replaceChildren(tabulated(columns, rows));
    result.hidden = false;
  });
}

function tabulated(columns, rows) {
  const numeric = /^(U?[A-Z]*INT(EGER)?$|DOUBLE$|FLOAT$|DECIMAL)/;
  return table(
    columns.map(({ name, type }) => [name, numeric.test(type) ? "numeric" : "", type]),
    rows.map((row) => row.map(cell)),
  );
}

function cell(value) {
  if (value === null) return element("small", {}, "null");
  if (Number.isInteger(value)) return number(value);
  if (typeof value === "number")
    return Math.abs(value) < 1 ? String(+value.toPrecision(4)) : number(value, 4);
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return text.length > CELL_CHARACTERS ? `${text.slice(0, CELL_CHARACTERS)}…` : text;
}

function download() {
  start(async (signal) => {
    say(status, "Running…", "busy");
    const response = await post("sql", { sql: statement.value, format: "csv" }, signal);
    // Excel reads a CSV as UTF-8 only after a byte order mark.
    const href = URL.createObjectURL(
      new Blob(["\ufeff", await response.blob()], { type: "text/csv" }),
    );
    element("a", { href, download: "ngramdb.csv" }).click();
    URL.revokeObjectURL(href);
    say(status, "Downloaded ngramdb.csv");
  });
}

byId("sql-form").onsubmit = (event) => {
  event.preventDefault();
  run();
};
statement.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.isComposing) run();
};
byId("download").onclick = download;
recipes.onchange = () => {
  statement.value = recipes.value;
  recipes.value = "";
  run();
};
