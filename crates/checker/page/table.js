// The choice of columns, when the essays are the rows of one spreadsheet.

const TABLE = /\.(csv|tsv|xlsx|xlsm|ods)$/i;

/** The table whose columns are shown or being read, and the way to stop that reading. */
const table = { file: /** @type {File | undefined} */ (undefined), reading: new AbortController() };

/** @type {(place: number) => string} A, B, … Z, AA, as a spreadsheet names its columns. */
const letters = (place) => (place >= 26 ? letters(Math.floor(place / 26) - 1) : "") + String.fromCharCode(65 + (place % 26));

/** @param {string[]} cells The first row. */
function offerColumns(cells) {
  const columns = () => cells.map((cell, place) => {
    const title = cell.length > 70 ? `${cell.slice(0, 40)} … ${cell.slice(-25)}` : cell;
    return new Option(`${letters(place)}: ${title}`, String(place + 1));
  });
  control("answers").replaceChildren(new Option("Choose a column", ""), ...columns(), new Option("None: the file is one essay", "0"));
  control("names").replaceChildren(new Option("None: name them by their lines", ""), ...columns());
}

async function showTable() {
  const [paths, files, note] = [pathsOn("essays"), allFiles(), byId("table-note")];
  const tables = paths.filter((path) => TABLE.test(path));
  const file = paths.length === 1 ? files.get(tables[0]) : undefined;
  if (file && file === table.file) return;
  table.reading.abort();
  Object.assign(table, { file, reading: new AbortController() });
  const columns = /** @type {HTMLFieldSetElement} */ (byId("columns"));
  columns.hidden = columns.disabled = !file;
  note.textContent = tables.length && !file ? `${tables[0]} is a spreadsheet, and counts as one essay here. To compare its rows, add it alone.` : "";
  if (!file) return;
  const { signal } = table.reading;
  control("answers").replaceChildren(new Option("Reading the spreadsheet…", ""));
  control("names").replaceChildren();
  try {
    const request = { ask: "firstRow", essays: paths, sources: [], assignment: [], settings: {} };
    offerColumns((await carryOut(request, files, signal)).cells);
  } catch (error) {
    if (signal.aborted) return;
    offerColumns([]);
    note.textContent = `The columns of ${paths[0]} could not be read: ${/** @type {Error} */ (error).message}.`;
  }
}

/** The settings of src/request.rs that are about a table. */
function tableSettings() {
  const answers = Number(control("answers").value);
  if (!table.file || !answers) return {};
  return { answers, names: Number(control("names").value) || null, hasHeader: control("hasHeader").checked };
}
