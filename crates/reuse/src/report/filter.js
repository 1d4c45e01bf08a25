// The filter of the pairs: which documents a typed name means, and why one of them is in no pair.

/** @type {(name: string) => string} Case, accents and spacing do not count in a name. */
const plainName = (name) => name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ").trim();

/**
 * The documents that a text means, and the problems of the files that it means and that were never read.
 * @param {string} typed
 */
function named(typed) {
  const wanted = plainName(typed);
  const unread = data.problems.filter(([path]) => !documents.some((side) => side.path === path));
  // A whole name means that document alone, though other names may contain it.
  const exact = documents.filter((side) => [side.ownName, side.alias].some((name) => plainName(name) === wanted));
  if (exact.length) return { sides: exact, unread: [] };
  const has = (name) => plainName(name).includes(wanted);
  return {
    sides: documents.filter((side) => has(side.ownName) || has(side.name)),
    unread: unread.filter(([path]) => has(shortened(path))),
  };
}

/** @param {Entry} side */
function whyInNoPair(side) {
  const checked = side.partial ? " in the part that could be read" : "";
  if (side.words < data.minWords) return `${side.name} is too short to hold a passage${checked}.`;
  return side.shared ? `${side.name} shares passages, but none of its pairs is listed.` : `${side.name} was checked and shares nothing${checked}.`;
}

/** @param {ReturnType<typeof sortableList>} list */
function drawFilter(list) {
  const typed = address.filter, isFiltered = plainName(typed) !== "";
  const { sides, unread } = isFiltered ? named(typed) : { sides: documents, unread: [] };
  const wanted = new Set(sides);
  list.show(pairs.filter((pair) => pair.sides.some((side) => wanted.has(side))));

  const input = $("#filter");
  if (input.value !== typed) input.value = typed;
  input.classList.toggle("masked", hidesNames() && isFiltered && !documents.some((side) => plainName(side.alias).includes(plainName(typed))));
  const sentences = !isFiltered ? [] : [
    ...unread.map(([path, cause]) => `${fileName(path)} was not checked: ${cause}.`),
    ...sides.filter((side) => !side.pairs.length).map(whyInNoPair),
  ];
  if (isFiltered && !sides.length && !unread.length) sentences.push(`No ${data.unlistedSources ? "listed " : ""}file has such a name.`);
  if (!isFiltered && !pairs.length) sentences.push("No pair is listed.");
  const SHOWN = 5;
  const rest = sentences.length > SHOWN ? [`${counted(sentences.length - SHOWN, "other file")} of such a name: in no pair.`] : [];
  $("#filtered").textContent = [...sentences.slice(0, SHOWN), ...rest].join(" ");
}
