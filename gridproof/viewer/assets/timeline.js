// The strip under the grid: a lane for each run, with its stages, deadlines, crashes and violations.

const LANE = 38;
const BAND = 20;
const MARGIN = 8;
const STAGE_COLOURS = ["#dbe8f8", "#e7def5", "#d8efe5", "#f8ead2"];

class Timeline {
  constructor(canvas, lanes) {
    this.canvas = canvas;
    canvas.style.height = `${lanes * LANE + 6}px`;
  }

  x(time) {
    return MARGIN + (this.clock.placeOf(time) / (this.clock.places.at(-1) || 1)) * (this.canvas.clientWidth - 2 * MARGIN);
  }

  draw(clock, time) {
    const pen = freshContext(this.canvas);
    const { width, height } = this.canvas;
    if (!width) return;
    if (this.clock !== clock || this.backdrop.width !== width) {
      this.clock = clock;
      clock.runs.forEach((run, side) => this.drawLane(pen, run, side));
      this.backdrop = pen.getImageData(0, 0, width, height);
    }
    pen.putImageData(this.backdrop, 0, 0);
    const [x, bottom] = [this.x(time), this.canvas.clientHeight];
    pen.fillStyle = INK;
    pen.fillRect(x - 1, LANE - BAND - 3, 2, bottom);
    pen.fill(new Path2D(`M${x} ${bottom - 9}l6 9h-12z`));
  }

  drawLane(pen, run, side) {
    const { clock } = this;
    const top = (side + 1) * LANE - BAND;
    const x = (round) => this.x(clock.timeOf(side, Math.min(round, run.end)));
    const whole = { name: "", first: 1, last: run.end };
    const stages = run.stages.length ? run.stages.filter(({ first }) => first <= run.end) : [whole];
    const spans = stages.map(({ first }, i) => [
      this.x(clock.timeOf(side, first) - 1),
      stages[i + 1] ? this.x(clock.timeOf(side, stages[i + 1].first) - 1) : x(run.end),
    ]);
    spans.forEach(([from, to], i) => {
      pen.fillStyle = STAGE_COLOURS[i % STAGE_COLOURS.length];
      pen.fillRect(from, top, to - from, BAND);
    });
    this.hatchIdle(pen, top, x(run.end));
    Object.assign(pen, { font: `12px ${FONT}`, textAlign: "left", fillStyle: INK });
    stages.forEach(({ name, last }, i) => {
      const [from, to] = spans[i];
      const choices = name ? [`${name}, due by round ${last}`, name] : [];
      const text = choices.find((choice) => pen.measureText(choice).width < to - from - 8);
      pen.fillText(text ?? "", from + 5, top + BAND / 2 + 1);
    });
    pen.fillStyle = SOFT;
    for (const [round] of run.deadlines) pen.fillRect(x(round) - 1.5, top - 7, 3, 10);
    Object.assign(pen, { strokeStyle: BAD, fillStyle: BAD, lineWidth: 1.8 });
    for (const { round } of run.crashes) pen.stroke(new Path2D(`M${x(round) - 4} ${top - 11}l8 8m0 -8l-8 8`));
    for (const { round } of run.findings) pen.fill(new Path2D(`M${x(round)} ${top - 1}l7 -12h-14z`));
    if (clock.difference) {
      pen.fillStyle = DIFFERS;
      pen.fill(new Path2D(`M${this.x(clock.difference.time)} ${top}l6 -7l-6 -7l-6 7z`));
    }
  }

  hatchIdle(pen, top, end) {
    const { stops } = this.clock;
    const idle = new Path2D();
    stops.forEach((time, i) => {
      if (!(time - stops[i - 1] > 1)) return;
      const [from, to] = [this.x(stops[i - 1]), Math.min(end, this.x(time - 1))];
      if (to - from >= 2) idle.rect(from, top, to - from, BAND);
    });
    pen.save();
    pen.clip(idle);
    pen.beginPath();
    for (let x = -BAND; x < end; x += 5) {
      pen.moveTo(x, top + BAND);
      pen.lineTo(x + BAND, top);
    }
    Object.assign(pen, { strokeStyle: "#1c243030", lineWidth: 1 }).stroke();
    pen.restore();
  }
}
