// The state of the page, and the address that holds it: #view=watch&algorithm=kmp&pattern=ab&text=abab&step=3

const BLANK = {
  view: "watch", algorithm: "kmp", beside: "boyer-moore", patterns: [], text: "",
  base: "", modulus: "", codes: "", first: false, from1: false, bytes: false, joined: false,
  seed: "1", count: "4", mixed: false, paper: "both", heading: "", step: 1, score: "",
};

// A value that is not among its `choices` is named in `unknown`, and replaced.
function readAddress(choices) {
  const given = new URLSearchParams(location.hash.slice(1));
  const [state, unknown] = [{ ...BLANK, patterns: given.getAll("pattern") }, []];
  for (const [name, blank] of Object.entries(BLANK)) {
    const value = given.get(name);
    if (value === null || name === "patterns") continue;
    if (choices[name] && !choices[name].includes(value)) unknown.push(`${name}=${value}`);
    else if (name === "step") state.step = Math.max(1, parseInt(value, 10) || 1);
    else state[name] = typeof blank === "boolean" ? value === "1" : value;
  }
  return { state, unknown, hasInput: given.has("pattern") || given.has("text") };
}

function addressOf(state) {
  const pairs = Object.entries(state).flatMap(([name, value]) => {
    if (name === "patterns") return value.map((pattern) => ["pattern", pattern]);
    return value === BLANK[name] && name !== "algorithm" ? [] : [[name, value === true ? 1 : value]];
  });
  return `${location.href.split("#")[0]}#${new URLSearchParams(pairs)}`;
}

let addressTimer = null;

// Browsers refuse to change the address many times a second, so a burst of changes is written once.
function writeAddress(state) {
  addressTimer ??= setTimeout(() => {
    addressTimer = null;
    history.replaceState(null, "", addressOf(state));
  }, 350);
}

// Makes a step in the browser's history, so that Back undoes the change that follows.
function keepInHistory(state) {
  history.replaceState(null, "", addressOf(state));
  history.pushState(null, "", addressOf(state));
}
