// Draws one run's grid at one round, and finds the robot under the pointer.

const PATH = "#1d63b8";
const PROBE = "#e39a2d";
const FONT = 'system-ui, -apple-system, "Segoe UI", "Liberation Sans", sans-serif';

/** In pixels: the largest cell, the room above and left of the grid, and that on its other sides. */
const LARGEST = 190;
const RULER = 22;
const RIM = 8;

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

class Board {
  constructor(run, canvas) {
    Object.assign(this, { run, canvas, tokens: [] });
  }

  /** `camera` holds the zoom, and the grid point to keep in the middle if the grid overflows. */
  aim(camera) {
    // Asking the canvas for its size is slow, so it is done once a frame.
    Object.assign(this, { wide: this.canvas.clientWidth - RIM, high: this.canvas.clientHeight - RIM });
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
    this.half = this.cell * (this.detailed ? NODE : SMALL_NODE);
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
    for (const token of this.tokens) this.drawLabels(token, robot);
    this.drawCrashes(round);
    this.drawRulers();
  }

  line(points, colour, width) {
    const { pen } = this;
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
  }

  write(text, x, y, size, colour, weight = 400) {
    if (text === "") return;
    const font = `${weight} ${Math.floor(size * 2) / 2}px ${FONT}`;
    Object.assign(this.pen, { font, fillStyle: colour }).fillText(text, x, y + size * 0.05);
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
      pen.arc(...this.centre(node), this.cell * 0.5 + 6, 0, 2 * Math.PI);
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
      this.line([this.centre(move.node), this.centre(move.to)], TRAIL, Math.max(4, this.cell * 0.075));
    }
  }

  drawClosures(probe, round) {
    for (const [when, , ...square] of probe.closures) {
      if (when > round) continue;
      this.line(square.map((node) => this.centre(node)), "transparent", 1);
      Object.assign(this.pen, { fillStyle: when === round ? "#fbd999" : CLOSED }).fill();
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

  /** The point of a seat or a badge on a node. */
  at(node, [dx, dy]) {
    const [x, y] = this.centre(node);
    return [x + dx * this.cell, y + dy * this.cell];
  }

  seat(node, round) {
    const tokens = tokensOf(this.run.partiesOn(node, round), this.detailed ? 4 : 1);
    if (!tokens.length) return tokens;
    return seatsFor(tokens.map(({ ids }) => ids.length), this.cell).map((seat, i) => {
      const [x, y] = this.at(node, seat);
      return { ...tokens[i], node, x, y, radius: seat[2] * this.cell, badge: seat[3] };
    });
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
  }

  drawLabels(token, robot) {
    const { pen, cell } = this;
    const { ids, role, node, badge } = token;
    const [name, nameSize] = tokenLabel(token, holds(ids, robot) ? robot : ids[0]);
    token.label = name;
    this.write(name, token.x, token.y, nameSize, role.solid ? "#fff" : INK, 600);
    if (ids.length === 1 || !badge) return;
    const [text, size, [x, y]] = [`×${ids.length}`, badgeSize(ids.length, badge, cell), this.at(node, badge)];
    const [width, height] = [Math.min(badge[2] * cell, size * LETTER * text.length + 5), Math.min(16, badge[3] * cell)];
    pen.beginPath();
    pen.roundRect(x - width / 2, y - height / 2, width, height, 3);
    Object.assign(pen, { fillStyle: "#fff", strokeStyle: INK, lineWidth: 0.8 }).fill();
    pen.stroke();
    this.write(text, x, y, size, INK, 700);
  }

  /** A cross stays by the node where a robot crashed, and is bolder in the round of the crash. */
  drawCrashes(round) {
    const lost = new Map();
    for (const crash of this.run.crashes) {
      if (crash.round > round) break;
      lost.set(crash.node, { ids: (lost.get(crash.node)?.ids ?? []).concat(crash.ids), fresh: crash.round === round });
    }
    for (const [node, { ids, fresh }] of lost) {
      const seat = CROSSES[this.detailed ? "detailed" : this.run.partiesOn(node, round).length ? "occupied" : "empty"];
      const [[x, y], [, , share, badge]] = [this.at(node, seat), seat];
      const arm = Math.min(7, Math.max(1.5, share * this.cell));
      const width = Math.max(1.3, arm * (fresh ? 0.65 : 0.4));
      for (const lean of [arm, -arm]) this.line([[x - arm, y - lean], [x + arm, y + lean]], BAD, width);
      if (!badge) continue;
      const [text, size] = crashLabel(ids, badge, this.cell);
      this.write(text, ...this.at(node, badge), size, BAD, 700);
    }
  }

  drawRulers() {
    const { run, pen, cell } = this;
    const [left, top] = [Math.max(RULER, this.left), Math.max(RULER, this.top)];
    // A zoomed grid slides under the rulers.
    if (this.top < RULER - 0.5) pen.clearRect(0, 0, this.wide + RIM, RULER - 3);
    if (this.left < RULER - 0.5) pen.clearRect(0, 0, RULER - 3, this.high + RIM);
    const every = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((step) => step * cell >= 20) ?? 1000;
    const size = Math.max(run.width, run.height) > 100 ? 9 : 11;
    for (let x = 0; x < run.width; x += every) {
      const [at] = this.centre(x);
      if (at > RULER && at < this.wide) this.write(x, at, top - 11, size, "#76818f");
    }
    for (let y = 0; y < run.height; y += every) {
      const [, at] = this.centre(y * run.width);
      if (at > RULER && at < this.high) this.write(y, left - 13, at, size, "#76818f");
    }
  }

  tokenAt(x, y) {
    const distance = (token) => Math.hypot(token.x - x, token.y - y);
    const near = this.tokens.filter((token) => distance(token) <= Math.max(token.radius * 1.4, 8));
    return near.sort((a, b) => distance(a) - distance(b))[0];
  }
}
