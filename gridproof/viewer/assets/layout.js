// Where robots and their labels go on a node, at any zoom. layout.py has the table and the same rules.

const { DETAILED, LEGIBLE, LETTER, NODE, SMALL_NODE, SEATS, CROSSES } = LAYOUT;
const { INK, SOFT, BAD, DIFFERS, TRAIL, CLOSED, INFERRED } = LAYOUT;

/** A token for each robot if there is room, else for each role, else for the rest together. */
function tokensOf(parties, room) {
  const total = parties.reduce((sum, { ids }) => sum + ids.length, 0);
  if (total <= room) {
    return parties.flatMap(({ ids, role }) => ids.map((id) => ({ ids: [id], role }))).sort((a, b) => a.ids[0] - b.ids[0]);
  }
  const byRole = new Map();
  for (const { ids, role } of parties) byRole.set(role, (byRole.get(role) ?? []).concat(ids));
  const tokens = [...byRole].map(([role, ids]) => ({ role, ids })).sort((a, b) => b.ids.length - a.ids.length);
  for (const rest of tokens.splice(room)) tokens[room - 1].ids.push(...rest.ids);
  for (const { ids } of tokens) ids.sort((a, b) => a - b);
  return tokens;
}

function seatsFor(counts, cell) {
  const name = cell >= DETAILED ? counts.length : "small";
  const crowded = counts[0] > 1 && SEATS[`${name} crowded`];
  return crowded && badgeSize(counts[0], crowded[0][3], cell) ? crowded : SEATS[name];
}

function badgeSize(count, [, , width, height], cell) {
  return fitted([`×${count}`], width * cell - 1, Math.min(14, height * cell * 0.9))[1];
}

function tokenLabel({ ids, radius, badge }, robot) {
  const name = robot < 100000 ? String(robot) : `…${String(robot).slice(-3)}`;
  const choices = ids.length === 1 || badge ? [name] : [`×${ids.length}`, "+"];
  const label = fitted(choices, 1.8 * radius, 1.15 * radius);
  return label[1] || choices.length === 1 ? label : ["+", 1.8 * radius];
}

function crashLabel(ids, [, , width, height], cell) {
  return fitted([ids.join(","), `×${ids.length}`], Math.min(36, width * cell), Math.min(12, height * cell));
}

function fitted(choices, width, height) {
  const sized = choices.map((text) => [text, Math.min(height, width / (LETTER * text.length))]);
  return sized.find(([, size]) => size >= LEGIBLE) ?? ["", 0];
}
