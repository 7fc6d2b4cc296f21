// The controls of the 3D view.
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent), scene = new Scene(data), canvas = byId("structure");
const HOME = { turn: data.look.turn, tilt: data.look.tilt, zoom: 1, x: 0, y: 0 };
const VIEWS = { corner: {}, front: { turn: 0, tilt: 0 }, side: { turn: Math.PI / 2, tilt: 0 }, top: { turn: 0, tilt: Math.PI / 2 } };
const FRAMES_A_SECOND = 6, last = data.labels.length - 1;
const view = { ...HOME, frame: data.start, scale: data.scale, swing: 1, hidden: new Set() };
const chart = data.chart && { ...data.chart, x: unpacked(data.chart.x, Float32Array), y: unpacked(data.chart.y, Float32Array) };
let isAsked = false, sharpening = null, playing = null;

function drawChart(frame) {
  const pen = byId("curve").getContext("2d"), { width, height } = pen.canvas, row = chart.rows[frame];
  const [[left, right], [low, high]] = [chart.x, chart.y].map(values => [Math.min(0, ...values), Math.max(0, ...values)]);
  const at = (x, y) => [12 + (width - 24) * (x - left) / (right - left || 1), height - 44 - (height - 88) * (y - low) / (high - low || 1)];
  const trace = (xs, ys, colour, size) => {
    pen.beginPath();
    xs.forEach((x, index) => pen.lineTo(...at(x, ys[index])));
    Object.assign(pen, { strokeStyle: colour, lineWidth: size, lineJoin: "round" }).stroke();
  };
  pen.clearRect(0, 0, width, height);
  trace([left, right], [0, 0], "#a8a29e", 1.5);
  trace([0, 0], [low, high], "#a8a29e", 1.5);
  trace(chart.x, chart.y, "#d6d3d1", 2);
  trace(chart.x.subarray(0, row + 1), chart.y, "#1f5f8b", 2);
  pen.beginPath();
  pen.arc(...at(chart.x[row], chart.y[row]), 8, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: "#c2410c" }).fill();
  const range = (name, from, to) => `${name}, ${+from.toPrecision(3)} to ${+to.toPrecision(3)}`;
  Object.assign(pen, { font: "22px system-ui, sans-serif", fillStyle: "#57534e", textAlign: "left" });
  pen.fillText(range(chart.names[1], low, high), 4, 24, width - 8);
  pen.textAlign = "right";
  pen.fillText(range(chart.names[0], left, right), width - 4, height - 10, width - 8);
}

// It is painted coarsely while it moves, and finely once it rests.
function show() {
  clearTimeout(sharpening);
  canvas.setAttribute("aria-busy", "true");
  if (isAsked) return;
  isAsked = true;
  requestAnimationFrame(now => {
    isAsked = false;
    if (playing) advance(now);
    const frame = Math.round(view.frame);
    scene.paint(canvas, view, 1);
    if (chart) drawChart(frame);
    byId("slider").value = frame;
    byId("state").textContent = data.labels[frame];
    if (playing) show();
    else sharpening = setTimeout(sharpen, 150);
  });
}

function sharpen() {
  scene.paint(canvas, view, 2);
  canvas.setAttribute("aria-busy", "false");
}

// A mode swings to and fro. Anything else goes through its frames.
function advance(now) {
  const seconds = Math.min(0.2, (now - (playing.before ?? now)) / 1000);
  playing.before = now;
  playing.phase += seconds;
  if (!chart) view.swing = Math.cos(4 * playing.phase);
  else view.frame = view.frame >= last ? 0 : Math.min(last, view.frame + FRAMES_A_SECOND * seconds);
}

function play(isOn) {
  playing = isOn ? { phase: 0 } : null;
  Object.assign(view, { frame: Math.round(view.frame), swing: 1 });
  byId("play").textContent = isOn ? "Pause" : "Play";
  show();
}

function turn(right, down) {
  view.turn -= right;
  view.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, view.tilt + down));
}

function zoom(factor) {
  const before = view.zoom;
  view.zoom = Math.max(0.3, Math.min(40, before * factor));
  view.x *= view.zoom / before;
  view.y *= view.zoom / before;
}

const pointers = new Map();
canvas.addEventListener("pointerdown", event => {
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, event);
});
for (const end of ["pointerup", "pointercancel"]) canvas.addEventListener(end, event => pointers.delete(event.pointerId));
canvas.addEventListener("pointermove", event => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  const right = event.clientX - before.clientX, down = event.clientY - before.clientY;
  const other = [...pointers.values()].find(each => each !== before);
  const apart = from => Math.hypot(from.clientX - other.clientX, from.clientY - other.clientY) || 1;
  if (other) zoom(apart(event) / apart(before));
  if (other || event.shiftKey || event.buttons > 1) {
    view.x += right / canvas.clientWidth / pointers.size;
    view.y += down / canvas.clientHeight / pointers.size;
  } else turn(right / 150, down / 150);
  pointers.set(event.pointerId, event);
  show();
});
canvas.addEventListener("contextmenu", event => event.preventDefault());
canvas.addEventListener("wheel", event => {
  // Until the view has been clicked, the wheel scrolls the page past it.
  if (document.activeElement !== canvas && !event.ctrlKey) return;
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.04 : 0.0015)));
  show();
}, { passive: false });
canvas.addEventListener("keydown", event => {
  const action = {
    ArrowLeft: () => turn(-0.1, 0), ArrowRight: () => turn(0.1, 0), ArrowUp: () => turn(0, -0.1), ArrowDown: () => turn(0, 0.1),
    "+": () => zoom(1.25), "=": () => zoom(1.25), "-": () => zoom(0.8),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
  show();
});
for (const button of document.querySelectorAll("[data-view]")) {
  button.addEventListener("click", () => {
    Object.assign(view, HOME, VIEWS[button.dataset.view]);
    show();
  });
}
for (const box of document.querySelectorAll("[data-switch], [data-storey]")) {
  box.addEventListener("change", () => {
    view.hidden[box.checked ? "delete" : "add"](box.dataset.switch ?? +box.dataset.storey);
    show();
  });
}
byId("scale").addEventListener("input", event => {
  view.scale = Math.max(0, +event.target.value || 0);
  show();
});
byId("slider").addEventListener("input", event => {
  view.frame = +event.target.value;
  play(playing && !chart);
});
byId("play").addEventListener("click", () => play(!playing));
new ResizeObserver(show).observe(canvas);
show();
