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
        for (const side of pair.sides.filter((side) => !placed.has(side))) members.push(side), placed.add(side);
      }
    }
    if (members.length > 2) groups.push({ members, joining: [...joining] });
  }
  return groups;
}

function drawGroups(section) {
  const SHOWN = 12;
  const names = ({ members }) => element("div", { className: "members" }, members.slice(0, SHOWN).map(documentLink),
    members.length > SHOWN ? `and ${numeral(members.length - SHOWN)} more` : []);
  const highest = ({ joining }) => joining.reduce((most, pair) => Math.max(most, ...pair.shares), 0);
  const setGroups = sortableList(section, [
    { title: "Documents", kind: "number", value: (group) => group.members.length },
    { title: "Members", kind: "name", value: (group) => group.members[0].name, cell: names },
    { title: "Pairs", kind: "number", value: (group) => group.joining.length },
    { title: "Highest share", kind: "bar", value: highest, cell: (group) => shareBar(highest(group)), sorted: -1 },
  ]);
  const floor = section.querySelector("select");
  floor.onchange = () => setGroups(groupsAt(Number(floor.value)));
  floor.onchange();
}
