// Sentences and elements. Text enters the page only as text nodes, never as markup.

const COMPASS = { W: "west", S: "south", E: "east", N: "north" };

function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function button(className, label, action) {
  const made = element("button", className, label);
  made.addEventListener("click", action);
  return made;
}

function icon(path, attributes) {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  svg.setAttribute("viewBox", "-1.35 -1.35 2.7 2.7");
  const shape = svg.appendChild(document.createElementNS(space, "path"));
  for (const [name, value] of Object.entries({ d: path, fill: "none", "stroke-width": 0.25, ...attributes })) {
    shape.setAttribute(name, value);
  }
  return svg;
}

function roleIcon(role) {
  return icon(role.path, { fill: role.solid ? role.colour : "#fff", stroke: role.colour });
}

function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function nameRobots(ids) {
  if (ids.length === 1) return `Robot ${ids[0]}`;
  if (ids.length > 5) return `Robots ${ids.slice(0, 3).join(", ")} and ${ids.length - 3} more`;
  return `Robots ${ids.slice(0, -1).join(", ")} and ${ids.at(-1)}`;
}

function nameNode(run, node) {
  return `[${run.xy(node).join(",\u00a0")}]`;
}

function namePort(run, node, port) {
  return `port ${port} (${COMPASS[run.direction(node, port)]})`;
}

/** What a probe has found out by the end of a round. */
function probeAccount(run, probe, round) {
  const port = (number) => namePort(run, probe.home, number);
  const closed = probe.closures.filter(([when]) => when <= round).map(([, by]) => port(by));
  const parts = [`Probe at ${nameNode(run, probe.home)}${probe.back ? `, entered by ${port(probe.back)}` : ""}.`];
  if (closed.length) parts.push(`${counted(closed.length, "walk")} closed, by ${closed.join(" and ")}.`);
  else parts.push("No walk has closed.");
  if (round === probe.last && probe.inferred) parts.push(`Inferred: ${port(probe.inferred)} is straight ahead.`);
  else if (round === probe.last && round < run.end) parts.push("It ends with no port inferred.");
  return parts.join(" ");
}

/** One line for each thing that happened in a round, the rarest kinds first. */
function roundAccount(run, round) {
  const { moves, halts, crashes } = run.deedsIn(round);
  const on = (verb) => ({ ids, node }) => `${nameRobots(ids)} ${verb} on ${nameNode(run, node)}.`;
  const due = run.deadlines.filter(([when]) => when === round).map(([, name]) => name);
  const broken = (name) => run.findings.some((found) => found.invariant === name && found.round === round);
  // Only an invariant's first breach is recorded, so a later deadline cannot be called met.
  const open = due.filter((name) => !run.findings.some((found) => found.invariant === name && found.round < round));
  const news = (probe) => round === probe.last || probe.closures.some(([when]) => when === round);
  return [
    ...crashes.map(on("crashed")),
    ...open.map((name) => `Deadline for ${name}: ${broken(name) ? "missed" : "met"}.`),
    ...run.stages.filter(({ first }) => first === round).map(({ name }) => `The ${name} stage begins.`),
    ...run.probesIn(round).filter(news).map((probe) => probeAccount(run, probe, round)),
    ...halts.map(on("halted")),
    ...moves.map(({ ids, node, port }) => `${nameRobots(ids)} left ${nameNode(run, node)} by ${namePort(run, node, port)}.`),
  ];
}
