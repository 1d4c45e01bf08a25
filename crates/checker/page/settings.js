// The controls that say what counts as a shared passage. They are kept in the address, so a reload or a bookmark has them.

const KEPT = ["minWords", "maxGap", "discountQuoted", "discountsCommon", "discountCommon", "groupByFolder", "sourcesOnly"];

/** @type {(input: HTMLInputElement, isDefault?: boolean) => string} */
function stateOf(input, isDefault) {
  if (input.type === "checkbox") return String(Number(isDefault ? input.defaultChecked : input.checked));
  return isDefault ? input.defaultValue : input.value;
}

function readSettings() {
  const kept = new URLSearchParams(location.hash.slice(1));
  for (const input of KEPT.map(control)) {
    const state = kept.get(input.name) ?? stateOf(input, true);
    Object.assign(input, input.type === "checkbox" ? { checked: state === "1" } : { value: state });
  }
}

/** Notes the settings in the address, and shows those that apply. */
function showSettings() {
  const changed = KEPT.map(control).filter((input) => stateOf(input) !== stateOf(input, true));
  history.replaceState(null, "", `#${new URLSearchParams(changed.map((input) => [input.name, stateOf(input)]))}`);
  control("discountCommon").disabled = !control("discountsCommon").checked;
  byId("sources-only").hidden = pathsOn("sources").length === 0;
  byId("by-folder").hidden = "answers" in tableSettings();
}

/** The request of src/request.rs for what the form shows. */
function checkRequest() {
  const settings = {
    minWords: control("minWords").valueAsNumber,
    maxGap: control("maxGap").valueAsNumber,
    discountQuoted: control("discountQuoted").checked,
    discountCommon: control("discountsCommon").checked ? control("discountCommon").valueAsNumber : null,
    groupByFolder: control("groupByFolder").checked && !byId("by-folder").hidden,
    sourcesOnly: control("sourcesOnly").checked,
    ...tableSettings(),
  };
  return { ask: "check", essays: pathsOn("essays"), sources: pathsOn("sources"), assignment: pathsOn("assignment"), settings };
}
