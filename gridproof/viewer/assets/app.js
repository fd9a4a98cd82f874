// Holds what the reader has chosen, and turns the mouse and the keys into changes of it.

const byId = (id) => document.getElementById(id);

async function unpack(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

class App {
  constructor(data) {
    const roles = new Map(data.roles.map((role) => [role.name, { ...role, shape: new Path2D(role.path) }]));
    this.runs = data.runs.map((run) => new Run(run, roles));
    this.clocks = data.clocks.map((clock) => new Clock(clock, this.runs));
    this.robots = ascending(this.runs.flatMap((run) => run.robots));
    this.findings = this.runs.flatMap((run, side) => run.findings.map((finding) => Object.assign(finding, { side })));
    this.timeline = new Timeline(document.querySelector("#timeline canvas"), this.runs.length);
    this.boards = this.runs.map((run) => this.addBoard(run));
    this.camera = { zoom: 1, x: this.runs[0].width / 2, y: this.runs[0].height / 2 };
    this.robot = data.robot;
    this.playing = false;
    this.useClock(this.clocks[0]);
    const { time, finding } = data.opening;
    this.goTo(time, finding ? this.runs[finding[0]].findings[finding[1]] : undefined);
    if (data.crashes) showCrashes(byId("crashes"), data.crashes);
    this.wireControls();
    this.wireKeys();
    this.render();
    new ResizeObserver(() => this.render()).observe(byId("boards"));
  }

  /** What the banner can explain: the first difference, and each violation. */
  get topics() {
    return this.clock.difference ? [this.clock.difference, ...this.findings] : this.findings;
  }

  timeOf(topic) {
    return topic.time ?? this.clock.timeOf(topic.side, topic.round);
  }

  useClock(clock) {
    this.clock = clock;
    const chip = (topic) => {
      const whose = this.runs.length > 1 ? `${this.runs[topic.side]?.label}: ` : "";
      const [style, label] = topic.invariant
        ? ["bad", `▼ ${whose}${topic.invariant}, round ${topic.round}`]
        : ["differs", "◆ first difference"];
      return button(style, label, () => this.jump(this.timeOf(topic), topic));
    };
    byId("chips").replaceChildren(...this.topics.map(chip));
    byId("scrub").max = clock.places.at(-1);
    if (!this.topics.includes(this.topic)) this.topic = this.topics[0];
  }

  goTo(time, topic) {
    if (time === undefined) return;
    this.time = Math.max(0, Math.min(time, this.clock.end));
    this.topic = topic ?? [this.topic, ...this.topics].find((one) => one && this.timeOf(one) === time) ?? this.topic;
    this.follow();
    this.invalidate();
  }

  jump(time, topic) {
    this.playing = false;
    this.goTo(time, topic);
    this.invalidate();
  }

  step(count) {
    this.jump(beyond(this.clock.stops, this.time, count));
  }

  eventBeyond(count) {
    return beyond(this.clock.events.get(byId("event-kind").value), this.time, count);
  }

  /** Go to the topic in the banner, or if it is in view already, to the next one. */
  visit(topics) {
    const at = topics.indexOf(this.topic);
    const topic = at >= 0 && this.timeOf(this.topic) !== this.time ? this.topic : topics[(at + 1) % topics.length];
    if (topic) this.jump(this.timeOf(topic), topic);
  }

  togglePlay() {
    if (this.playing) return this.jump(this.time);
    // A fresh object each time, so that the ticks of an earlier play stop.
    const playing = (this.playing = {});
    if (this.time >= this.clock.end) this.goTo(0);
    let owed = 0;
    let last = performance.now();
    const tick = () => {
      if (this.playing !== playing) return;
      const now = performance.now();
      owed += (Math.min(now - last, 250) / 1000) * byId("speed").value;
      last = now;
      if (owed >= 1) {
        const next = beyond(this.clock.stops, this.time, Math.floor(owed)) ?? this.clock.end;
        owed %= 1;
        this.goTo(next);
        if (next === this.clock.end) this.playing = false;
      }
      requestAnimationFrame(tick);
    };
    tick();
    this.invalidate();
  }

  select(robot) {
    this.robot = robot;
    this.follow();
    this.invalidate();
  }

  /** The node of the selected robot, or else of the violation in view. */
  get focus() {
    const party = this.robot === null ? undefined : this.runs[0].partyOf(this.robot, this.clock.roundAt(0, this.time));
    return party?.node ?? this.scene(0).marks[0]?.node;
  }

  follow(always = false) {
    if (this.camera.zoom === 1) return;
    const [node, board] = [this.focus, this.boards[0]];
    if (node === undefined || (!always && board.shows(node, -board.cell / 2))) return;
    const [x, y] = board.run.xy(node);
    Object.assign(this.camera, { x: x + 0.5, y: y + 0.5 });
  }

  zoom(factor) {
    const most = Math.max(1, LARGEST / this.boards[0].fittingCell);
    this.camera.zoom = Math.max(1, Math.min(this.camera.zoom * factor, most));
    this.follow(true);
    this.invalidate();
  }

  addBoard(run) {
    const canvas = element("canvas");
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", `The grid of ${run.label}. The panels beside it describe each round and robot.`);
    const frame = element("div", "board", canvas);
    frame.style.setProperty("--shape", run.width / run.height);
    const board = Object.assign(new Board(run, canvas), { caption: element("figcaption") });
    const figure = byId("boards").appendChild(element("figure", "", board.caption, frame));
    figure.style.setProperty("--across", run.width);
    let drag = null;
    canvas.addEventListener("pointerdown", (event) => {
      drag = { x: event.clientX, y: event.clientY, from: board.middle, moved: false };
    });
    canvas.addEventListener("pointermove", (event) => {
      const token = board.tokenAt(event.offsetX, event.offsetY);
      canvas.style.cursor = token ? "pointer" : this.camera.zoom > 1 ? "grab" : "";
      canvas.title = token ? `${nameRobots(token.ids)} on ${nameNode(run, token.node)}` : "";
      if (!drag || !event.buttons) return;
      const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
      drag.moved ||= Math.hypot(dx, dy) > 4;
      if (!drag.moved) return;
      Object.assign(this.camera, { x: drag.from.x - dx / board.cell, y: drag.from.y - dy / board.cell });
      this.invalidate();
    });
    canvas.addEventListener("click", (event) => {
      const ids = board.tokenAt(event.offsetX, event.offsetY)?.ids;
      if (!drag?.moved) this.select(ids ? ids[(ids.indexOf(this.robot) + 1) % ids.length] : null);
      drag = null;
    });
    return board;
  }

  wireControls() {
    const clicks = {
      start: () => this.jump(0),
      back: () => this.step(-1),
      play: () => this.togglePlay(),
      forward: () => this.step(1),
      end: () => this.jump(this.clock.end),
      "previous-event": () => this.jump(this.eventBeyond(-1)),
      "next-event": () => this.jump(this.eventBeyond(1)),
      "zoom-in": () => this.zoom(1.7),
      "zoom-out": () => this.zoom(1 / 1.7),
    };
    for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
    const on = (id, type, action) => byId(id).addEventListener(type, ({ target }) => action(target));
    on("scrub", "input", ({ valueAsNumber }) => this.jump(this.clock.stopNear(valueAsNumber)));
    on("round", "focus", () => this.jump(this.time));
    on("round", "change", (input) => {
      const round = Math.max(0, Math.floor(input.valueAsNumber));
      this.jump(Number.isNaN(round) ? this.time : this.clock.timeOf(0, round));
      this.showRound();
    });
    byId("round").addEventListener("keydown", ({ key, target }) => key === "Enter" && target.blur());
    on("robot", "change", ({ value }) => this.select(value ? Number(value) : null));
    on("event-kind", "change", () => this.invalidate());
    on("align", "change", ({ checked }) => {
      const round = this.clock.roundAt(0, this.time);
      const atDifference = this.time === this.clock.difference?.time;
      this.useClock(this.clocks[checked ? 0 : 1]);
      this.jump((atDifference ? this.clock.difference?.time : undefined) ?? this.clock.timeOf(0, round));
    });
    byId("robot").append(new Option("none", ""));
    for (const robot of this.robots) byId("robot").append(new Option(robot, robot));
    byId("event-kind").append(...[...this.clock.events.keys()].map((kind) => new Option(kind, kind)));
    byId("align-label").hidden = this.clocks.length < 2;
    for (const id of ["difference-key", "lanes"]) byId(id).hidden = this.runs.length < 2;
    byId("lanes").append(...this.runs.map(({ label }) => element("b", "", label)));
  }

  wireKeys() {
    const nextRobot = (count) => this.select(beyond(this.robots, this.robot ?? (count > 0 ? 0 : Infinity), count) ?? null);
    const press = (id) => () => byId(id).click();
    const keys = new Map([
      [" ", press("play")],
      ["arrowright", ({ shiftKey }) => this.step(shiftKey ? 10 : 1)],
      ["arrowleft", ({ shiftKey }) => this.step(shiftKey ? -10 : -1)],
      ["home", press("start")],
      ["end", press("end")],
      ["n", press("next-event")],
      ["p", press("previous-event")],
      ["v", () => this.visit(this.findings)],
      ["d", () => this.visit(this.topics.filter((topic) => !topic.invariant))],
      ["]", () => nextRobot(1)],
      ["[", () => nextRobot(-1)],
      ["escape", () => this.select(null)],
      ["+", press("zoom-in")],
      ["=", press("zoom-in")],
      ["-", press("zoom-out")],
    ]);
    document.addEventListener("keydown", (event) => {
      const { key, target } = event;
      const action = keys.get(key.toLowerCase());
      // AltGr, which some layouts need for brackets, arrives as Ctrl and Alt together.
      if (!action || event.metaKey || event.ctrlKey !== event.altKey || target.id === "round") return;
      if (key === " " && target.matches("button, select, #align")) return;
      event.preventDefault();
      action(event);
    });
    // After a click, Space should play, and not press the same button again.
    document.addEventListener("click", ({ detail, target }) => detail && target.closest("button")?.blur());
  }

  scene(side) {
    const { clock, time, topic } = this;
    const run = this.runs[side];
    const round = clock.roundAt(side, time);
    const marks = [];
    if (topic && this.timeOf(topic) === time && (topic.side ?? side) === side) {
      const node = topic.node ? topic.node[0] + topic.node[1] * run.width : undefined;
      marks.push({ robots: new Set(topic.robots), node, colour: topic.invariant ? BAD : DIFFERS });
    }
    return { round, resting: clock.timeOf(side, round) !== time, robot: this.robot, marks, camera: this.camera };
  }

  invalidate() {
    this.frame ??= requestAnimationFrame(() => this.render());
  }

  render() {
    cancelAnimationFrame(this.frame);
    this.frame = undefined;
    const scenes = this.runs.map((_, side) => this.scene(side));
    this.renderBanner();
    this.boards.forEach((board, side) => board.caption.replaceChildren(...caption(board.run, scenes[side])));
    this.boards.forEach((board, side) => board.draw(scenes[side]));
    this.timeline.draw(this.clock, this.time);
    const perRun = (panel) =>
      this.runs.flatMap((run, side) => [this.runs.length > 1 ? element("h3", "", run.label) : "", ...panel(run, scenes[side])]);
    byId("selection").replaceChildren(
      ...(this.robot === null
        ? [element("p", "soft", `Click a robot to see its ${this.runs.some((run) => run.hasMemory) ? "memory and " : ""}path.`)]
        : perRun((run, { round }) => robotPanel(run, round, this.robot, (id) => this.select(id)))),
    );
    byId("story").replaceChildren(...perRun((run, { round, resting }) => storyPanel(run, round, resting)));
    byId("legend").replaceChildren(...legendItems(this.boards, scenes));
    this.renderControls(scenes[0].round);
  }

  renderBanner() {
    const { topic, runs } = this;
    const banner = byId("banner");
    banner.className = !topic ? "good" : topic.invariant ? "bad" : "differs";
    if (!topic) banner.replaceChildren(...cleanBanner(runs));
    else if (!topic.invariant) banner.replaceChildren(...differenceBanner(this.clock));
    else banner.replaceChildren(...violationBanner(topic));
    this.topics.forEach((one, i) => byId("chips").children[i].setAttribute("aria-pressed", one === topic));
  }

  showRound() {
    byId("round").value = this.clock.roundAt(0, this.time);
  }

  renderControls(round) {
    if (document.activeElement !== byId("round")) this.showRound();
    byId("scrub").value = this.clock.placeOf(this.time);
    byId("scrub").setAttribute("aria-valuetext", `round ${round}`);
    byId("play").textContent = this.playing ? "Pause" : "Play";
    byId("zoom-hint").hidden = this.boards[0].detailed;
    byId("robot").value = this.robot ?? "";
    const spent = {
      start: this.time === 0,
      back: this.time === 0,
      forward: this.time === this.clock.end,
      end: this.time === this.clock.end,
      "previous-event": this.eventBeyond(-1) === undefined,
      "next-event": this.eventBeyond(1) === undefined,
      "zoom-out": this.camera.zoom === 1,
      "zoom-in": this.boards[0].cell >= LARGEST - 1,
    };
    for (const [id, disabled] of Object.entries(spent)) byId(id).setAttribute("aria-disabled", disabled);
  }
}

// Exposed for the browser's console, and for tests.
window.gridproof = new App(await unpack(byId("data").textContent));
document.body.dataset.ready = "";
