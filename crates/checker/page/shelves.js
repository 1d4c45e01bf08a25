// The three places that take files: the essays, the sources and the assignment.

/**
 * @typedef {object} Item A file or a folder, as it was added.
 * @property {string} name No other item on any shelf has it.
 * @property {[string, File][]} files Each with its path, which begins with the name.
 * @property {boolean} [mayLackFiles] Whether the browser may have left some out.
 */

/** @type {Record<string, Item[]>} */
const shelves = { essays: [], sources: [], assignment: [] };

/** @type {(shelf: string) => string[]} */
const pathsOn = (shelf) => shelves[shelf].flatMap(({ files }) => files.map(([path]) => path));

const allFiles = () => new Map(Object.values(shelves).flat().flatMap(({ files }) => files));

/**
 * Two students may both hand in `essay.docx`, so a name that is taken gets a number.
 * @param {string} name
 * @param {Set<string>} taken
 */
function freeName(name, taken) {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = name.replace(/(\.\w+)?$/, ` (${number})$1`);
  taken.add(free);
  return free;
}

/**
 * @param {string} shelf
 * @param {Item[]} items Their names may still be taken.
 */
function shelve(shelf, items) {
  const taken = new Set(Object.values(shelves).flat().map(({ name }) => name));
  for (const item of items) {
    const name = freeName(item.name.toWellFormed(), taken);
    shelves[shelf].push({ name, files: item.files.map(([path, file]) => [name + path.slice(item.name.length).toWellFormed(), file]) });
  }
}

/**
 * The items that a file dialogue gives: one folder, or some files.
 * @param {File[]} files
 * @returns {Item[]}
 */
function chosenItems(files) {
  const folder = files[0]?.webkitRelativePath.split("/")[0];
  if (folder) return [{ name: folder, files: files.map((file) => [file.webkitRelativePath, file]) }];
  return files.map((file) => ({ name: file.name, files: [[file.name, file]] }));
}

/**
 * @param {FileSystemEntry} entry
 * @param {string} path
 * @returns {Promise<[string, File][]>}
 */
async function filesUnder(entry, path) {
  if (entry.isFile) {
    return [[path, await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject))]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  // A browser lists a folder a hundred entries at a time.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files.flat();
    files.push(...(await Promise.all(entries.map((inner) => filesUnder(inner, `${path}/${inner.name}`)))));
  }
}

/**
 * The same by Chromium's handles, since its entries cannot be listed in a page that was opened from a file.
 * Handles leave out, without a word, the names that Chromium would not give to a download.
 * @param {FileSystemHandle} handle
 * @param {string} path
 * @returns {Promise<[string, File][]>}
 */
async function filesUnderHandle(handle, path) {
  if (handle.kind === "file") return [[path, await /** @type {FileSystemFileHandle} */ (handle).getFile()]];
  const files = [];
  for await (const [name, inner] of /** @type {FileSystemDirectoryHandle} */ (handle)) {
    files.push(await filesUnderHandle(inner, `${path}/${name}`));
  }
  return files.flat();
}

/**
 * @param {DataTransfer} transfer It can be read only until the first `await`.
 * @returns {Promise<Item[]>}
 */
function droppedItems(transfer) {
  return Promise.all(Array.from(transfer.items).filter(({ kind }) => kind === "file").map(async (item) => {
    const entry = item.webkitGetAsEntry();
    if (!entry?.isDirectory) return chosenItems([/** @type {File} */ (item.getAsFile())])[0];
    const { name } = entry;
    const handle = await /** @type {{getAsFileSystemHandle?: () => Promise<FileSystemHandle>}} */ (item).getAsFileSystemHandle?.();
    try {
      return { name, files: await filesUnder(entry, name) };
    } catch (error) {
      if (!handle) throw error;
      return { name, files: await filesUnderHandle(handle, name), mayLackFiles: true };
    }
  }));
}

/**
 * @param {string} shelf
 * @param {() => void} onChange
 */
function setUpShelf(shelf, onChange) {
  const zone = byId(shelf);
  const [list, summary] = [make("ul", { className: "items" }), make("p", { className: "hint", role: "status" })];
  /** @type {(label: string, onclick: () => void) => HTMLButtonElement} */
  const button = (label, onclick) => make("button", { type: "button", onclick }, label);
  /** @type {(label: string, properties: {multiple?: boolean, webkitdirectory?: boolean}) => HTMLElement[]} */
  const chooser = (label, properties) => {
    const input = Object.assign(document.createElement("input"), { type: "file", hidden: true }, properties);
    input.onchange = () => {
      change(() => shelve(shelf, chosenItems(Array.from(input.files ?? []))));
      input.value = "";
    };
    return [button(label, () => input.click()), input];
  };
  const choosers = [...chooser("Choose files", { multiple: true }), ...(shelf === "assignment" ? [] : chooser("Choose a folder", { webkitdirectory: true }))];
  const clear = button("Remove all", () => remove(0, Infinity));

  /** @type {(place: number, count: number) => void} The focus stays in the list while there is one. */
  function remove(place, count) {
    change(() => shelves[shelf].splice(place, count));
    const buttons = list.querySelectorAll("button");
    (buttons[Math.min(place, buttons.length - 1)] ?? choosers[0]).focus();
  }
  /** @param {() => void} edit */
  function change(edit) {
    edit();
    list.replaceChildren(...shelves[shelf].map(({ name, files }, place) => {
      const size = files[0]?.[0] === name ? [] : [make("span", { className: "hint" }, ` ${counted(files.length, "file")}`)];
      const cross = Object.assign(button("×", () => remove(place, 1)), { ariaLabel: `Remove ${name}` });
      return make("li", {}, make("span", {}, name, ...size), cross);
    }));
    const count = pathsOn(shelf).length;
    Object.assign(summary, { className: "hint", textContent: count ? counted(count, "file") : "" });
    clear.hidden = shelves[shelf].length < 2;
    onChange();
  }

  clear.hidden = true;
  zone.querySelector(".tools")?.append(...choosers, clear, summary);
  zone.querySelector(".tools")?.after(list);
  zone.ondragover = () => zone.classList.add("over");
  zone.ondragleave = () => zone.classList.remove("over");
  /** @param {DataTransfer} transfer */
  return async (transfer) => {
    zone.classList.remove("over");
    try {
      const items = await droppedItems(transfer);
      change(() => shelve(shelf, items));
      if (!items.some((item) => item.mayLackFiles)) return;
      summary.className = "problem";
      summary.append(". From a dropped folder, this browser leaves out files with a character such as ? or : in their names. ",
        "If any are missing, choose the folder with the button.");
    } catch {
      const textContent = "The browser could not list all that was dropped, so none of it was added. Choose it with a button.";
      Object.assign(summary, { className: "problem", textContent });
    }
  };
}

/**
 * A file that is dropped beside the shelves is an essay. The browser would otherwise open it in place of this page.
 * @param {() => void} onChange
 */
function setUpShelves(onChange) {
  const takers = new Map(Object.keys(shelves).map((shelf) => [shelf, setUpShelf(shelf, onChange)]));
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const shelf = (event.target instanceof Element && event.target.closest(".shelf")?.id) || "essays";
    if (event.dataTransfer && !byId("form").hidden) takers.get(shelf)?.(event.dataTransfer);
  });
  addEventListener("beforeunload", (event) => allFiles().size > 0 && event.preventDefault());
}
