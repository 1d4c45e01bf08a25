// Has a worker carry out a request. If a file crashes or hangs it, another worker starts again without that file.

/** How long one file may take, in seconds. They are counted one by one, so that a computer's sleep does not count. */
const PATIENCE = 30;
const CRASHED = "damaged, too large for the browser, or written in a way that igla cannot read; try saving it again";
const HUNG = `still not read after ${PATIENCE} seconds`;
const TOO_OLD = "this browser cannot run the check. It takes one from 2024 or later";
const OUT_OF_MEMORY = "the browser ran out of memory. Check fewer files at a time, or use the igla command";

/**
 * @typedef {object} Outcome What the events of src/lib.rs add up to.
 * @property {string[]} remarks
 * @property {string[]} cells
 * @property {Blob} [csv]
 * @property {string} [report]
 *
 * @typedef {object} Status
 * @property {string | null} name The file that is being read.
 * @property {number} done How many files and members of archives have been read.
 * @property {number} loaded How often a file has been fetched.
 */

const compiled = compilePacked(byId("wasm").textContent ?? "");
const workerAddress = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));

/**
 * @param {object} request See src/request.rs.
 * @param {Map<string, File>} files
 * @param {AbortSignal} signal
 * @param {(status: Status) => void} [onStatus]
 * @returns {Promise<Outcome>} It is rejected with the signal's reason, or with an error for the user.
 */
async function carryOut(request, files, signal, onStatus) {
  /** @type {Map<string, string>} */
  const refused = new Map();
  const module = await compiled.catch(() => Promise.reject(new Error(TOO_OLD)));
  for (;;) {
    signal.throwIfAborted();
    const ending = await attempt({ module, files, request: { ...request, refused: Object.fromEntries(refused) } }, signal, onStatus);
    if (!Array.isArray(ending)) return ending;
    refused.set(...ending);
  }
}

/**
 * @param {object} message
 * @param {AbortSignal} signal
 * @param {(status: Status) => void} [onStatus]
 * @returns {Promise<Outcome | [string, string]>} The outcome, or the file at fault and what to say of it.
 */
function attempt(message, signal, onStatus) {
  const worker = new Worker(workerAddress);
  /** @type {Outcome} */
  const outcome = { remarks: [], cells: [] };
  /** @type {Status} */
  const status = { name: null, done: 0, loaded: 0 };
  let [waited, clock] = [0, 0];
  return new Promise((resolve, reject) => {
    const crash = () => (status.name === null ? reject(new Error(OUT_OF_MEMORY)) : resolve([status.name, CRASHED]));
    signal.onabort = () => reject(signal.reason);
    clock = setInterval(() => ++waited > PATIENCE && status.name !== null && resolve([status.name, HUNG]), 1000);
    worker.onerror = () => reject(new Error(TOO_OLD));
    worker.onmessage = ({ data }) => {
      waited = 0;
      if (data.kind === "loaded") status.loaded++;
      else if (data.kind === "reading") onStatus?.(Object.assign(status, { name: data.name, done: data.done }));
      else if (data.kind === "remark") outcome.remarks.push(data.text);
      // Without the mark, Excel does not read a file as UTF-8.
      else if (data.kind === "csv") outcome.csv = new Blob(["\ufeff", data.bytes]);
      else if (data.kind === "report") resolve({ ...outcome, report: new TextDecoder().decode(data.bytes) });
      else if (data.kind === "row") resolve({ ...outcome, cells: data.cells });
      else if (data.kind === "failure") reject(new Error(data.text));
      else crash();
    };
    worker.postMessage(message);
  }).finally(() => {
    clearInterval(clock);
    worker.terminate();
  });
}
