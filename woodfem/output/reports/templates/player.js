"use strict";
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const bytes = text => Uint8Array.from(atob(text), character => character.charCodeAt(0));
const points = new Uint16Array(bytes(data.points).buffer);
const damage = bytes(data.damage);

function cleared(id) {
  const pen = byId(id).getContext("2d");
  pen.clearRect(0, 0, pen.canvas.width, pen.canvas.height);
  return pen;
}

function trace(pen, corners, stroke, width, fill) {
  pen.beginPath();
  corners.forEach(corner => pen.lineTo(...corner));
  if (fill) {
    pen.closePath();
    pen.fillStyle = fill;
    pen.fill();
  }
  if (stroke) {
    pen.strokeStyle = stroke;
    pen.lineWidth = width;
    pen.stroke();
  }
}

function dot(pen, centre, radius, colour) {
  pen.beginPath();
  pen.arc(...centre, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}

function drawStructure(frame) {
  const pen = cleared("structure"), { width, height } = pen.canvas;
  const widest = data.widths.reduce((a, b) => Math.max(a, b), 0);
  const zoom = Math.min((width - 60) / (data.extent[0] + widest), (height - 60) / (data.extent[1] + widest));
  const at = node => {
    const index = 2 * (frame * data.nodes + node);
    return [width / 2 + zoom * (points[index] - data.extent[0] / 2), height / 2 - zoom * (points[index + 1] - data.extent[1] / 2)];
  };
  data.members.forEach((nodes, index) => trace(pen, nodes.map(at), "#a9783f", Math.max(2, zoom * data.widths[index])));
  data.faces.forEach(nodes => trace(pen, nodes.map(at), null, 0, "#e9dcc099"));
  data.edges.forEach(nodes => trace(pen, nodes.map(at), "#444", 1.5));
  data.panels.forEach(nodes => trace(pen, nodes.map(at), "#444", 1.5, "#e9dcc0cc"));
  data.bars.forEach(nodes => trace(pen, nodes.map(at), "#334155", 4));
  data.dots.forEach((node, index) => {
    const share = damage[frame * data.dots.length + index] / 255;
    dot(pen, at(node), index < data.nails ? 5 : 8, `hsl(${210 * (1 - share)} 75% 45%)`);
  });
}

function drawCurve(frame) {
  const pen = cleared("curve"), { width, height } = pen.canvas;
  const [[left, right], [low, high]] = [0, 1].map(axis => {
    const values = data.curve.map(point => point[axis]);
    return [Math.min(0, ...values), Math.max(0, ...values)];
  });
  const at = ([x, y]) => [40 + (width - 80) * (x - left) / (right - left || 1), height - 50 - (height - 100) * (y - low) / (high - low || 1)];
  trace(pen, [[left, 0], [right, 0]].map(at), "#777", 1.5);
  trace(pen, [[0, low], [0, high]].map(at), "#777", 1.5);
  trace(pen, data.curve.map(at), "#ccc", 2);
  trace(pen, data.curve.slice(0, data.rows[frame] + 1).map(at), "#1f5f8b", 3);
  dot(pen, at(data.curve[data.rows[frame]]), 10, "#c2410c");
  pen.font = "26px system-ui, sans-serif";
  pen.fillStyle = "#57534e";
  const [x, side] = left < -right ? [left, "left"] : [right, "right"];
  pen.textAlign = side;
  pen.fillText(`${+x.toPrecision(3)} ${data.axes[0]}`, at([x, 0])[0], at([x, 0])[1] + 34);
  pen.textAlign = right ? "left" : "right";
  const top = low < -high ? low : high;
  pen.fillText(`${+top.toPrecision(3)} ${data.axes[1]}`, at([0, top])[0], at([0, top])[1] + (top > 0 ? -14 : 34));
}

function show() {
  const frame = +byId("slider").value;
  drawStructure(frame);
  if (data.curve.length) drawCurve(frame);
  byId("state").textContent = data.labels[frame];
}

let timer = null;
byId("slider").addEventListener("input", show);
byId("play").addEventListener("click", () => {
  clearInterval(timer);
  timer = timer ? null : setInterval(() => {
    byId("slider").value = (+byId("slider").value + 1) % data.labels.length;
    show();
  }, data.curve.length ? 120 : 1000);
  byId("play").textContent = timer ? "Pause" : "Play";
});
show();
