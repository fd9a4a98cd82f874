// Draws one run's grid at one round, and finds the robot under the pointer.

const INK = "#1c2430";
const SOFT = "#5a6675";
const BAD = "#c4222b";
const DIFFERS = "#b8188f";
const PATH = "#1d63b8";
const PROBE = "#e39a2d";
const INFERRED = "#0b7a57";
const FONT = 'system-ui, -apple-system, "Segoe UI", "Liberation Sans", sans-serif';

/** Cell sizes in pixels: the least with port numbers and several tokens a node, and the most. */
const DETAILED = 52;
const LARGEST = 190;
const RULER = 20;
/** With more crowds than this among small cells, finding room for their counts is too slow. */
const MOST_COUNTS = 200;
/** Half a node's side, in cells. */
const NODE = 0.31;
/** For one to four tokens on a node: their radius, then their centres, in cells. */
const SEATS = [
  [0.19, [0, 0]],
  [0.125, [-0.145, 0], [0.145, 0]],
  [0.115, [-0.145, -0.135], [0.145, -0.135], [0, 0.15]],
  [0.115, [-0.145, -0.135], [0.145, -0.135], [-0.145, 0.15], [0.145, 0.15]],
];

/** Size a canvas for its box and for the screen, and clear it. */
function freshContext(canvas) {
  const ratio = window.devicePixelRatio;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  return Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineCap: "round" });
}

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

class Board {
  constructor(run, canvas) {
    Object.assign(this, { run, canvas, tokens: [] });
  }

  /** `camera` holds the zoom, and the grid point to keep in the middle if the grid overflows. */
  aim(camera) {
    // Asking the canvas for its size is slow, so it is done once a frame.
    Object.assign(this, { wide: this.canvas.clientWidth, high: this.canvas.clientHeight });
    this.fittingCell = Math.min((this.wide - RULER) / this.run.width, (this.high - RULER) / this.run.height, LARGEST);
    this.cell = Math.max(this.fittingCell, 0.01) * camera.zoom;
    const origin = (room, nodes, middle) => {
      const spare = room - RULER - nodes * this.cell;
      const wanted = (room - RULER) / 2 - middle * this.cell;
      return RULER + (spare >= 0 ? spare / 2 : Math.max(spare, Math.min(0, wanted)));
    };
    this.left = origin(this.wide, this.run.width, camera.x);
    this.top = origin(this.high, this.run.height, camera.y);
    this.detailed = this.cell >= DETAILED;
    this.half = this.cell * (this.detailed ? NODE : 0.4);
  }

  /** The grid point in the middle of the canvas. */
  get middle() {
    return {
      x: ((this.wide + RULER) / 2 - this.left) / this.cell,
      y: ((this.high + RULER) / 2 - this.top) / this.cell,
    };
  }

  centre(node) {
    const [x, y] = this.run.xy(node);
    return [this.left + (x + 0.5) * this.cell, this.top + (y + 0.5) * this.cell];
  }

  shows(node, margin) {
    const [x, y] = this.centre(node);
    return x > -margin && y > -margin && x < this.wide + margin && y < this.high + margin;
  }

  /** `marks` lists the robots and nodes to ring, each with a colour. */
  draw({ round, resting, robot, marks, camera }) {
    const { run } = this;
    this.aim(camera);
    this.pen = freshContext(this.canvas);
    this.canvas.classList.toggle("zoomed", camera.zoom > 1);
    const nodes = [...run.ports.keys()].filter((node) => this.shows(node, this.cell));
    const probes = resting ? [] : run.probesIn(round).filter(({ home }) => this.shows(home, 4 * this.cell));
    for (const probe of probes) this.drawClosures(probe, round);
    this.drawEdges();
    // Small nodes go under the lines, which they would otherwise chop into dashes.
    if (!this.detailed) this.drawNodes(nodes);
    if (robot !== null) this.drawPath(robot, round);
    for (const probe of probes) {
      if (probes.length <= 8 || holds(run.groups[probe.team], robot)) {
        this.line(run.walkOf(probe, round).map((node) => this.centre(node)), PROBE, Math.max(2, this.cell * 0.05));
      }
    }
    if (this.detailed) this.drawNodes(nodes);
    this.drawMarks(marks);
    if (!resting) for (const { node, to } of run.deedsIn(round).moves) this.arrow(node, to, INK, 1);
    const inferring = probes.filter((probe) => probe.inferred && probe.last === round);
    for (const { home, inferred } of inferring) this.arrow(home, run.neighbour(home, inferred), INFERRED, 1.6);
    if (this.detailed) this.drawPorts(nodes);
    this.tokens = nodes.flatMap((node) => this.seat(node, round));
    for (const token of this.tokens) this.drawToken(token, robot, marks);
    this.drawCounts();
    this.drawRulers();
    this.drawCrashes(round);
  }

  line(points, colour, width) {
    const { pen } = this;
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
  }

  write(text, x, y, size, colour, weight = 400, room = undefined) {
    const font = `${weight} ${Math.round(size)}px ${FONT}`;
    Object.assign(this.pen, { font, fillStyle: colour }).fillText(text, x, y + size * 0.05, room);
  }

  drawEdges() {
    const { width, height } = this.run;
    const edge = (from, to) => this.line([this.centre(from), this.centre(to)], "#c3cad4", this.detailed ? 1.5 : 1);
    for (let x = 0; x < width; x++) edge(x, x + (height - 1) * width);
    for (let y = 0; y < height; y++) edge(y * width, y * width + width - 1);
  }

  box(node, half) {
    const [x, y] = this.centre(node);
    this.pen.beginPath();
    this.pen.roundRect(x - half, y - half, 2 * half, 2 * half, half * 0.3);
  }

  drawNodes(nodes) {
    const { pen } = this;
    Object.assign(pen, { fillStyle: this.detailed ? "#f7f8fa" : "#eceff3", strokeStyle: "#b9c1cc", lineWidth: 1 });
    for (const node of nodes) {
      if (this.detailed) {
        this.box(node, this.half);
        pen.fill();
        pen.stroke();
      } else {
        const [[x, y], half] = [this.centre(node), this.cell * 0.26];
        pen.fillRect(x - half, y - half, 2 * half, 2 * half);
      }
    }
  }

  drawMarks(marks) {
    const { pen } = this;
    for (const { node, colour } of marks) {
      if (node === undefined) continue;
      this.box(node, this.half);
      Object.assign(pen, { fillStyle: "#fdeeee", strokeStyle: colour, lineWidth: 2 }).fill();
      pen.stroke();
      if (this.detailed) continue;
      pen.beginPath();
      pen.arc(...this.centre(node), this.cell * 0.7 + 8, 0, 2 * Math.PI);
      pen.stroke();
    }
  }

  drawPorts(nodes) {
    const size = Math.min(13, Math.max(9, this.cell * 0.11));
    const [along, aside] = [this.half + size * 0.55, size * 0.62 + this.cell * 0.022];
    for (const node of nodes) {
      const [x, y] = this.centre(node);
      [...this.run.ports[node]].forEach((direction, index) => {
        const [dx, dy] = OFFSET[direction];
        this.write(index + 1, x + dx * along + dy * aside, y + dy * along - dx * aside, size, SOFT);
      });
    }
  }

  drawPath(robot, round) {
    const walked = new Set();
    for (const move of this.run.pathOf(robot)) {
      if (move.round > round) break;
      const edge = Math.min(move.node, move.to) * 2 + (Math.abs(move.node - move.to) > 1);
      if (walked.has(edge)) continue;
      walked.add(edge);
      this.line([this.centre(move.node), this.centre(move.to)], "#a5c8f2", Math.max(4, this.cell * 0.075));
    }
  }

  drawClosures(probe, round) {
    for (const [when, , ...square] of probe.closures) {
      if (when > round) continue;
      this.line(square.map((node) => this.centre(node)), "transparent", 1);
      Object.assign(this.pen, { fillStyle: when === round ? "#fbd999" : "#fdeccb" }).fill();
    }
  }

  arrow(from, to, colour, weight) {
    const [[x, y], [toX, toY]] = [this.centre(from), this.centre(to)];
    const [dx, dy] = [Math.sign(toX - x), Math.sign(toY - y)];
    const head = Math.min(9, Math.max(3, this.cell * 0.06)) * weight;
    const at = (along, aside = 0) => [x + dx * along + dy * aside, y + dy * along + dx * aside];
    const tip = this.cell - this.half - 1;
    this.line([at(this.detailed ? this.half + 2 : 0), at(tip - head)], colour, 1.8 * weight);
    this.line([at(tip - head * 1.3, head * 0.6), at(tip), at(tip - head * 1.3, -head * 0.6)], colour, 1);
    Object.assign(this.pen, { fillStyle: colour }).fill();
  }

  seat(node, round) {
    const tokens = tokensOf(this.run.partiesOn(node, round), this.detailed ? (this.cell < 75 ? 2 : 4) : 1);
    if (!tokens.length) return tokens;
    const [x, y] = this.centre(node);
    const [radius, ...seats] = SEATS[tokens.length - 1];
    return tokens.map((token, i) => ({
      ...token,
      node,
      x: x + seats[i][0] * this.cell,
      y: y + seats[i][1] * this.cell,
      radius: this.cell * (this.detailed ? radius : 0.37),
    }));
  }

  drawToken({ ids, role, x, y, radius }, robot, marks) {
    const { pen } = this;
    const selected = holds(ids, robot);
    const rings = marks.filter(({ robots }) => ids.some((id) => robots.has(id))).map(({ colour }) => colour);
    if (selected) rings.push(PATH);
    pen.save();
    pen.translate(x, y);
    pen.scale(radius, radius);
    const outline = (strokeStyle, pixels) => Object.assign(pen, { strokeStyle, lineWidth: pixels / radius }).stroke(role.shape);
    const ring = Math.min(6, Math.max(3.5, radius * 0.3));
    rings.forEach((colour, i) => outline(colour, ring * (rings.length - i + 0.7)));
    if (rings.length) outline("#fff", ring * 0.7);
    Object.assign(pen, { fillStyle: role.solid ? role.colour : "#fff" }).fill(role.shape);
    if (!role.solid) outline(role.colour, Math.min(2, radius * 0.25));
    pen.restore();
    const id = String(selected ? robot : ids[0]);
    const text = id.length > 5 ? `…${id.slice(-3)}` : id;
    const size = radius * Math.min(1.15, 2.7 / text.length);
    if (size >= 7) this.write(text, x, y, size, role.solid ? "#fff" : INK, 600, radius * 1.6);
  }

  /** Among small cells a count goes where it hides nothing. With no such place, a + does. */
  drawCounts() {
    const taken = this.tokens.map(({ x, y, radius }) => ({ x, y, width: 2 * radius, height: 2 * radius }));
    const apart = (a, b) => 2 * Math.abs(a.x - b.x) >= a.width + b.width || 2 * Math.abs(a.y - b.y) >= a.height + b.height;
    const inside = ({ x, y, width }) => x > RULER + width / 2 && x < this.wide - width / 2 && y > this.top && y < this.high - 6;
    const crowds = this.tokens.filter(({ ids }) => ids.length > 1);
    for (const { ids, node, x, y, radius } of crowds) {
      const text = `×${ids.length}`;
      const height = Math.min(17, Math.max(12, radius * 0.72));
      const width = height * (0.52 * text.length + 0.55);
      const at = (dx, dy) => ({ x: x + dx, y: y + dy, width, height });
      const [across, down] = [radius + 1 + width / 2, radius + 1 + height / 2];
      const outwards = x < this.centre(node)[0] ? -0.5 : 0.5;
      const sides = crowds.length > MOST_COUNTS ? [] : [at(across, 0), at(-across, 0), at(0, down), at(0, -down)];
      const place = this.detailed
        ? at(outwards * radius, radius + height * 0.25)
        : sides.find((one) => inside(one) && taken.every((other) => apart(one, other)));
      if (place) taken.push(place);
      const corner = Math.min(12, radius * 1.3);
      this.pill(place ? text : "+", place ?? { ...at(radius * 0.7, radius * 0.7), width: corner, height: corner });
    }
  }

  pill(text, { x, y, width, height }) {
    this.pen.beginPath();
    this.pen.roundRect(x - width / 2, y - height / 2, width, height, height / 2);
    Object.assign(this.pen, { fillStyle: "#fff", strokeStyle: INK, lineWidth: 1 }).fill();
    this.pen.stroke();
    this.write(text, x, y, height / 1.2, INK, 700);
  }

  /** A cross stays on the corner of the node where a robot crashed. */
  drawCrashes(round) {
    const lost = new Map();
    for (const crash of this.run.crashes) {
      if (crash.round > round) break;
      lost.set(crash.node, { ids: (lost.get(crash.node)?.ids ?? []).concat(crash.ids), fresh: crash.round === round });
    }
    for (const [node, { ids, fresh }] of lost) {
      if (Math.min(...this.centre(node)) < RULER) continue;
      const [x, y] = this.centre(node).map((middle) => middle - this.half);
      const arm = Math.min(6, Math.max(2, this.cell * 0.1)) * (fresh ? 1.5 : 1);
      for (const [colour, width] of [["#fff", arm * 0.5 + 2.5], [BAD, arm * 0.5]]) {
        for (const lean of [arm, -arm]) this.line([[x - arm, y - lean], [x + arm, y + lean]], colour, width);
      }
      if (!this.detailed) continue;
      const text = ids.length > 2 ? `×${ids.length}` : ids.join(",");
      this.write(text, x, y - arm - 8, 12, BAD, 700, this.cell * 0.4);
    }
  }

  drawRulers() {
    const { run, pen, cell } = this;
    const [left, top] = [Math.max(RULER, this.left), Math.max(RULER, this.top)];
    pen.clearRect(0, 0, this.wide, top - 3);
    pen.clearRect(0, 0, left - 3, this.high);
    const every = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((step) => step * cell >= 22) ?? 1000;
    for (let x = 0; x < run.width; x += every) this.write(x, this.centre(x)[0], top - 10, 11, "#76818f");
    for (let y = 0; y < run.height; y += every) this.write(y, left - 11, this.centre(y * run.width)[1], 11, "#76818f");
  }

  tokenAt(x, y) {
    const distance = (token) => Math.hypot(token.x - x, token.y - y);
    const near = this.tokens.filter((token) => distance(token) <= Math.max(token.radius * 1.4, 8));
    return near.sort((a, b) => distance(a) - distance(b))[0];
  }
}
