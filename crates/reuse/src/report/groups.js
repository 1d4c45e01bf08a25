// Groups of documents that share with each other: three or more that a chain of pairs connects.

function groupsAt(floor) {
  const links = (side) => side.pairs.filter((pair) => Math.max(...pair.shares) >= floor);
  const placed = new Set(), groups = [];
  for (const first of pairs.map((pair) => pair.sides[0])) {
    if (placed.has(first)) continue;
    const members = [first], joining = new Set();
    placed.add(first);
    for (const member of members) {
      for (const pair of links(member)) {
        joining.add(pair);
        for (const side of pair.sides.filter((side) => !placed.has(side))) {
          members.push(side);
          placed.add(side);
        }
      }
    }
    if (members.length > 2) groups.push({ members, joining: [...joining] });
  }
  return groups;
}

/**
 * Adds the list to its section, and returns what draws it.
 * @param {HTMLElement} section
 */
function groupList(section) {
  const SHOWN = 20, USUAL_FLOOR = "0.1";
  function names({ members }) {
    const shown = address.get("members") ? members : members.slice(0, SHOWN);
    const onclick = () => {
      address.set("members", "all");
      draw();
      focusOn(section.querySelector(`[data-view="${members[SHOWN].view}"]`));
    };
    return element("div", { className: "members" }, shown.map(documentLink),
      shown.length < members.length ? element("button", { onclick }, `and ${numeral(members.length - SHOWN)} more`) : []);
  }
  const highest = ({ joining }) => joining.reduce((most, pair) => Math.max(most, ...pair.shares), 0);
  const list = sortableList(section, [
    { title: "Documents", kind: "number", value: (group) => group.members.length },
    { title: "Members", kind: "name", value: (group) => group.members[0].name, cell: names },
    { title: "Pairs", kind: "number", value: (group) => group.joining.length },
    { title: "Highest share", kind: "portion", value: highest, cell: (group) => shareBar(highest(group)), sorted: -1 },
  ]);
  const floor = section.querySelector("select");
  function draw() {
    floor.value = address.get("floor");
    floor.value ||= USUAL_FLOOR;
    const groups = groupsAt(Number(floor.value));
    list.show(groups);
    $("#no-groups").hidden = groups.length > 0;
  }
  floor.onchange = () => {
    address.set("floor", floor.value === USUAL_FLOOR ? "" : floor.value);
    draw();
  };
  return draw;
}
