// The words around the grid: the banner, the selected robot, the round's story and the key.

const STORY_LINES = 6;
const MATES = 12;

function sentence(lead, text) {
  return element("p", "", element("b", "", `${lead} `), `${text.replace(/(\[\d+,) (?=\d+\])/g, "$1\u00a0")}.`);
}

function violationBanner(finding) {
  return [
    sentence(finding.cites ? `Promised (${finding.cites}):` : "Promised:", finding.promise),
    sentence(finding.lead, finding.message),
  ];
}

function differenceBanner(clock) {
  const { time, accounts } = clock.difference;
  return clock.runs.map((run, side) => {
    const round = clock.roundAt(side, time);
    const when = clock.timeOf(side, round) === time ? "in" : "after";
    return sentence(`${side ? "But" : "First difference:"} ${when} round ${round} of ${run.label},`, accounts[side]);
  });
}

function cleanBanner(runs) {
  const [run] = runs;
  const crashed = run.crashes.reduce((sum, { ids }) => sum + ids.length, 0);
  const outcome = `${counted(run.robots.length - crashed, "robot")} halted on distinct nodes by round ${run.end}`;
  const lines = [sentence("No violation:", outcome + (crashed ? `, and ${crashed} crashed` : ""))];
  if (runs.length > 1) lines.push(sentence("No difference:", "both runs make the same moves, halts and crashes"));
  return lines;
}

function showCrashes(section, { summary, pairs }) {
  const line = ({ text, same }) => element("p", same === false ? "differs" : "", text);
  const list = element("div");
  for (const pair of pairs) list.append(line(pair));
  section.append(element("b", "", summary), list);
  section.classList.toggle("apart", pairs.some(({ same }) => same === false));
  section.hidden = false;
}

function caption(run, { round, resting }) {
  const stage = round > 0 && round < run.end && run.stageAt(round) ? ` · ${run.stageAt(round).name} stage` : "";
  const outcome = run.dispersed ? element("span", "good", " · dispersed") : element("span", "bad", " · not dispersed");
  return [
    element("b", "", run.label),
    ` · ${round ? `after round ${round} of ${run.end}` : "at the start"}${stage}`,
    round === run.end ? outcome : resting ? " · waits for the other" : "",
  ];
}

function memoryTree(run, number) {
  const entry = run.memories[number];
  if (typeof entry === "string") return [entry];
  const [name, ...fields] = run.shapes[entry[0]];
  const items = fields.map((field, i) =>
    element("li", "", element("span", "soft", `${field}: `), ...memoryTree(run, entry[i + 1])),
  );
  return [element("b", "", name), element("ul", "", ...items)];
}

function robotPanel(run, round, robot, select) {
  if (!holds(run.robots, robot)) return [element("p", "soft", "It is not in this run.")];
  const path = run.pathOf(robot);
  const made = lastAtMost(path.length, (i) => path[i].round, round) + 1;
  const recent = path.slice(Math.max(0, made - 4), made);
  const nodes = [recent[0]?.node, ...recent.map(({ to }) => to)];
  const route = made ? `: ${made > 4 ? "… " : ""}${nodes.map((node) => nameNode(run, node)).join(" → ")}` : "";
  const walked = element("p", "path", `${counted(made, "move")} so far${route}`);
  const party = run.partyOf(robot, round);
  if (!party) {
    const crash = run.crashes.find(({ ids }) => holds(ids, robot));
    return [element("p", "bad", `Crashed on ${nameNode(run, crash.node)} in round ${crash.round}.`), walked];
  }
  const { role, node, entry } = party;
  const entered = entry ? `, entered by ${namePort(run, node, entry)}` : "";
  const parts = [element("p", "", roleIcon(role), element("b", "", role.name), ` on ${nameNode(run, node)}${entered}`), walked];
  const probe = run.probesIn(round).find(({ team }) => holds(run.groups[team], robot));
  if (probe) parts.push(element("p", "probe", probeAccount(run, probe, round)));
  if (run.hasMemory) parts.push(element("div", "memory", element("span", "soft", "memory: "), ...memoryTree(run, party.memory)));
  else parts.push(element("p", "soft", "A trace shows what a robot did, but not its role or memory."));
  const mates = ascending(run.partiesOn(node, round).flatMap(({ ids }) => ids)).filter((id) => id !== robot);
  if (mates.length) {
    const buttons = mates.slice(0, MATES).map((id) => button("", id, () => select(id)));
    parts.push(element("p", "mates", "On its node: ", ...buttons, mates.length > MATES ? `and ${mates.length - MATES} more` : ""));
  }
  return parts;
}

function storyPanel(run, round, resting) {
  const lines = resting ? [] : roundAccount(run, round);
  if (!lines.length) {
    const calm = resting ? "This run waits for the other." : round ? "No robot moved." : "The robots are where they begin.";
    return [element("p", "soft", calm)];
  }
  const items = lines.slice(0, STORY_LINES).map((line) => element("li", "", line));
  if (lines.length > STORY_LINES) items.push(element("li", "soft", `… and ${lines.length - STORY_LINES} more.`));
  return [element("ul", "", ...items)];
}

/** The key explains only what is on the boards now. */
function legendItems(boards, scenes) {
  const item = (picture, name, meaning) =>
    element("li", "", picture, element("span", "", element("b", "", name), element("span", "soft", ` ${meaning}`)));
  const tokens = boards.flatMap((board) => board.tokens);
  const items = [...new Set(tokens.map(({ role }) => role))]
    .sort((a, b) => a.name.localeCompare(b.name))
    .map((role) => item(roleIcon(role), role.name + (role.meaning && ":"), role.meaning));
  const sign = (test, path, attributes, name, meaning) => {
    if (scenes.some((scene, side) => test(scene, boards[side].run))) items.push(item(icon(path, attributes), name, meaning));
  };
  const square = "M-1 -1H1V1H-1Z";
  const arrow = "M-1.1 0H1M.3 -.6L1 0L.3 .6";
  const marked = (colour) => ({ marks }) => marks.some((mark) => mark.colour === colour);
  const probing = (test) => ({ round }, run) => run.probesIn(round).some((probe) => test(probe, round));
  sign(marked(BAD), square, { stroke: BAD }, "outline:", "part of the violation");
  sign(marked(DIFFERS), square, { stroke: DIFFERS }, "outline:", "acts differently");
  sign(({ round }, run) => run.crashes[0]?.round <= round, "M-.8 -.8L.8 .8M-.8 .8L.8 -.8", { stroke: BAD }, "crash", boards[0].detailed ? "of the robot named" : "on this node");
  sign(({ round }, run) => run.deedsIn(round).moves.length, arrow, { stroke: INK }, "move", "in this round");
  sign(({ robot }) => robot !== null, "M-1.2 0H1.2", { stroke: TRAIL, "stroke-width": 0.8 }, "path", "of the selected robot");
  sign(probing((probe, round) => round < probe.last), "M-1.2 0H1.2", { stroke: PROBE, "stroke-width": 0.5 }, "walk", "that a probe is trying");
  sign(probing((probe, round) => probe.closures[0]?.[0] <= round), square, { fill: "#fbd999" }, "closed walk:", "it met the marker");
  sign(probing((probe, round) => probe.inferred && round === probe.last), arrow, { stroke: INFERRED }, "inferred", "to lie straight ahead");
  if (tokens.some(({ ids }) => ids.length > 1)) items.push(item("", "×n", `is a crowd of n, with its least ID if that fits${tokens.some(({ label }) => label === "+") ? "; + where n does not" : ""}.`));
  const ports = boards[0].detailed ? "Small numbers on the edges are ports. " : "";
  return [...items, element("li", "soft", `${ports}A node is [x, y], from the top left.`)];
}
