// What the browser really draws, on a page's canvas or in a figure, in one form. Pixels throughout.

window.onCanvas = (side, cell) => {
  const board = gridproof.boards[side];
  const { canvas, run } = board;
  if (cell) {
    const spare = canvas.clientWidth - board.wide + 22;
    Object.assign(canvas.style, { width: `${spare + run.width * cell}px`, height: `${spare + run.height * cell}px` });
  }
  const pen = canvas.getContext("2d");
  const seen = { texts: [], tokens: [], badges: [], rings: [], lines: [], erased: [] };
  const pathOf = (shape) => run.roles.find((role) => role.shape === shape).path;
  let [points, box] = [[], null];
  const spies = {
    beginPath: () => ([points, box] = [[], null]),
    lineTo: (x, y) => points.push([x, y]),
    roundRect: (x, y, width, height) => (box = [x, y, x + width, y + height]),
    clearRect: (x, y, width, height) => seen.texts.length && seen.erased.push([x, y, x + width, y + height]),
    fillText(text, x, y) {
      const ink = pen.measureText(text);
      const box = [x - ink.actualBoundingBoxLeft, y - ink.actualBoundingBoxAscent, x + ink.actualBoundingBoxRight, y + ink.actualBoundingBoxDescent];
      seen.texts.push({ text: String(text), at: [x, y], box });
    },
    fill(shape) {
      const { a, e, f } = pen.getTransform();
      if (shape) seen.tokens.push({ path: pathOf(shape), colour: pen.fillStyle, at: [e, f], radius: a });
      else if (box && pen.fillStyle === "#ffffff") seen.badges.push(box);
      else if (points.length === 4) seen.lines.push({ colour: "area", points });
    },
    stroke(shape) {
      const { e, f } = pen.getTransform();
      if (shape) seen.rings.push({ colour: pen.strokeStyle, at: [e, f] });
      else if (points.length === 2) seen.lines.push({ colour: pen.strokeStyle, points });
    },
  };
  for (const [name, spy] of Object.entries(spies)) {
    pen[name] = (...given) => (spy(...given), CanvasRenderingContext2D.prototype[name].apply(pen, given));
  }
  board.draw(gridproof.scene(side));
  for (const name in spies) delete pen[name];
  return { ...seen, origin: board.centre(0), frame: [0, 0, canvas.clientWidth, canvas.clientHeight] };
};

window.inFigure = (markup, selector) => {
  const holder = document.body.appendChild(document.createElement("div"));
  holder.style = "position: absolute; left: 0; top: 0";
  holder.innerHTML = markup;
  const all = (name) => [...holder.querySelector(selector).querySelectorAll(name)];
  const place = (element, x, y) => (({ x, y }) => [x, y])(new DOMPoint(x, y).matrixTransform(element.getCTM()));
  const number = (element, name) => Number(element.getAttribute(name));
  const corners = (element, { x, y, width, height }) => [...place(element, x, y), ...place(element, x + width, y + height)];
  const seen = {
    texts: all("text").filter((text) => text.textContent).map((text) => {
      const [size, y, { x, width }] = [parseFloat(getComputedStyle(text).fontSize), number(text, "y"), text.getBBox()];
      const box = corners(text, { x, y: y - 0.73 * size, width, height: 0.73 * size });
      return { text: text.textContent, at: place(text, number(text, "x"), y - 0.35 * size), box };
    }),
    tokens: all("g > path:last-child").map((path) => ({
      path: path.getAttribute("d"),
      colour: path.parentNode.getAttribute("fill").replace(/^#fff$/, "#ffffff"),
      at: place(path, 0, 0),
      radius: path.getCTM().a,
    })),
    badges: all('rect[fill="#fff"][stroke]').map((rect) => corners(rect, rect.getBBox())),
    rings: all("g > path").map((path) => ({ colour: path.getAttribute("stroke"), at: place(path, 0, 0) })),
    lines: all("polyline").filter(({ points }) => points.length !== 3).map((line) => ({
      colour: line.points.length === 4 ? "area" : line.getAttribute("stroke"),
      points: [...line.points].map(({ x, y }) => place(line, x, y)),
    })),
    erased: [],
    frame: [0, 0, number(holder.firstChild, "width"), number(holder.firstChild, "height")],
  };
  holder.remove();
  return { ...seen, origin: seen.lines.find(({ colour }) => colour === "#b9c1cc").points[0] };
};
