// The SQL view: a statement, its result, and the schema beside them.

import { button, byId, download, element, latestOnly, say } from "../dom.js";
import { corpus, post } from "../server.js";
import { change, type } from "../state.js";
import { table } from "../tables.js";
import { counted, number, t } from "../words.js";
import { SAMPLES } from "./samples.js";

const ROWS_SHOWN = 500;
const CELL_CHARACTERS = 500;
const RESULTS_KEPT = 10;
const SCHEMA = `SELECT table_name, list([column_name, data_type] ORDER BY ordinal_position)
  FROM information_schema.columns WHERE table_name NOT LIKE 'stored%'
  GROUP BY table_name ORDER BY table_name <> 'ngrams', table_name`;

const statement = byId("statement");
const status = byId("sql-status");
const result = byId("result");
const recipes = byId("recipes");
const loadingSchema = latestOnly();
/** Results by the run that made them, since a statement may give other rows the next time. */
const results = new Map();
let schemaOf, lastShown;
/** Whether the run that has just been asked for is for a download. */
let isToBeSaved = false;

/** A statement from a link is shown and not run: another site may have written the link. */
export async function draw(state, signal) {
  const { statements } = SAMPLES[corpus.language];
  const { run, whole } = history.state ?? {};
  const saves = isToBeSaved;
  isToBeSaved = false;
  statement.value = state.sql ?? (history.state?.typing ? "" : statements[0][1]);
  const options = statements.map(([name, sql]) => new Option(t(name), sql));
  recipes.replaceChildren(new Option(t("Examples…"), ""), ...options);
  if (schemaOf !== corpus) loadingSchema(status, showSchema);
  result.hidden = true;
  say(status, run ? t("Running…") : "", run ? "busy" : "");
  if (!run) return statement.focus();
  if (!results.has(run)) {
    const began = performance.now();
    const asked = { sql: state.sql, ...(!whole && { limit: ROWS_SHOWN, spare: true }) };
    results.set(run, { ...(await post("sql", asked, signal)), time: performance.now() - began });
    if (results.size > RESULTS_KEPT) results.delete(results.keys().next().value);
  }
  lastShown = { ...results.get(run), sql: state.sql };
  show(lastShown);
  if (saves) save(lastShown);
}

function show({ columns, rows, truncated, time }) {
  const size = counted(Math.min(rows.length, ROWS_SHOWN), "row");
  const hasMore = truncated || rows.length > ROWS_SHOWN;
  const remarks = [hasMore ? t("The first {0}", size) : size, t("{0} ms", number(time))];
  say(status, [...remarks, ...(hasMore ? [t("Download CSV for more")] : [])].join(" · "));
  const numeric = /^(U?[A-Z]*INT(EGER)?$|DOUBLE$|FLOAT$|DECIMAL)/;
  const headings = columns.map(({ name, type }) => [
    name,
    numeric.test(type) ? "numeric" : "",
    type,
  ]);
  result.replaceChildren(
    table(
      headings,
      rows.slice(0, ROWS_SHOWN).map((row) => row.map(cell)),
    ),
  );
  result.hidden = false;
}

const asText = (value) => (typeof value === "string" ? value : JSON.stringify(value));

/** A number may be a year or an id, so its digits are not grouped. */
function cell(value) {
  if (value === null) return element("small", {}, "null");
  if (typeof value === "number" && !Number.isInteger(value)) {
    return String(Math.abs(value) < 1 ? +value.toPrecision(4) : +value.toFixed(4));
  }
  const text = asText(value);
  return text.length > CELL_CHARACTERS ? `${text.slice(0, CELL_CHARACTERS)}…` : text;
}

/** An apostrophe keeps a spreadsheet from taking text for a formula. */
function csvField(value) {
  const isRisky = typeof value === "string" && /^[-=+@\t\r]./s.test(value);
  const text = value === null ? "" : (isRisky ? "'" : "") + asText(value);
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function save({ columns, rows, truncated }) {
  if (truncated) {
    throw new Error(
      `The result has over ${number(rows.length)} rows. Add a LIMIT, or use \`ngramdb sql --format csv\`.`,
    );
  }
  const lines = [columns.map(({ name }) => name), ...rows].map((row) => `${row.map(csvField)}\n`);
  // Excel reads a CSV as UTF-8 only after a byte order mark.
  download("ngramdb.csv", "\ufeff", lines.join(""));
}

async function showSchema(signal) {
  const { rows } = await post("sql", { sql: SCHEMA }, signal);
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
  schemaOf = corpus;
}

function insert(name) {
  statement.setRangeText(name, statement.selectionStart, statement.selectionEnd, "end");
  statement.focus();
  type({ sql: statement.value });
}

const run = (sql, marks) => change({ sql }, { run: Math.random(), ...marks });

statement.oninput = () => type({ sql: statement.value });
statement.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.isComposing) {
    statement.form.requestSubmit();
  }
};
statement.form.onsubmit = (event) => {
  event.preventDefault();
  run(statement.value);
};
// The file holds the rows that are shown. If they are not all at hand, both are fetched anew.
byId("download").onclick = () => {
  const shown = !result.hidden && lastShown;
  if (shown && !shown.truncated) return save(shown);
  isToBeSaved = true;
  run(shown ? shown.sql : statement.value, { whole: true });
};
recipes.onchange = () => run(recipes.value);
