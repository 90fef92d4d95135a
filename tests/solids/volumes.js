// node volumes.js MODEL.stp prints the volume of each member in mm³, as JSON. It shares nothing with steelpost: it
// reads the model itself, draws its own sections, and leaves the solids to manifold-3d. It takes one entity a line.
import { readFileSync } from "node:fs";
import process from "node:process";
import loadManifold from "manifold-3d";

const library = await loadManifold();
library.setup();
const { CrossSection, Manifold } = library;

const ROUND = 180;
// Height, width, web, flange and radius.
const SIZES = {
  IPE100: [100, 55, 4.1, 5.7, 7], IPE300: [300, 150, 7.1, 10.7, 15], IPE400: [400, 180, 8.6, 13.5, 21],
  HEA200: [190, 200, 6.5, 10, 18], HEB200: [200, 200, 9, 15, 18], HE400B: [400, 300, 13.5, 24, 27],
  UPE200: [200, 80, 6, 11, 13], L100x50x8: [100, 50, 8, 8, 8], RHS120x80x5: [120, 80, 5, 5, 7.5],
};

function readEntities(path) {
  const entities = new Map();
  for (const [, name, type, body] of readFileSync(path, "utf8").matchAll(/^(#\d+)=(\w+)\((.*)\);$/gm)) {
    const asJson = body.replace(/'[^']*'|#\d+|\.[A-Z_0-9]*[A-Z_][A-Z_0-9]*\.|[A-Z_]+\(|-?[\d.]+|[$()]/g, (token) => {
      if (token === "$") return "null";
      if (token.endsWith("(")) return "[";
      if (token === ")") return "]";
      return /^-?\d/.test(token) ? String(Number(token)) : JSON.stringify(token.replace(/^['.]|['.]$/g, ""));
    });
    entities.set(name, { type, values: JSON.parse(`[${asJson}]`) });
  }
  return entities;
}

const entities = readEntities(process.argv[2]);
const valuesOf = (reference) => entities.get(reference).values;
const pointOf = (reference) => valuesOf(reference).slice(1, 4);
const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => a.map((value) => value / Math.hypot(...a));

// Takes a body that is drawn in x and y, and drawn out along z, to the x, z and -y of KI, KJ and KR.
function matrixOf([ki, kj, kr]) {
  const origin = pointOf(ki);
  const x = unit(minus(pointOf(kj), origin));
  const y = unit(cross(minus(pointOf(kr), origin), x));
  return [...x, 0, ...cross(x, y), 0, ...y.map((value) => -value), 0, ...origin, 1];
}

// A positive arc runs clockwise in x and z.
function regionOf(polyline) {
  const points = [];
  for (const [, x, , z, arc] of valuesOf(polyline)[1].map(valuesOf)) {
    if (arc && points.length > 0) {
      const [fromX, fromZ] = points.at(-1);
      const sweep = (-arc * Math.PI) / 180;
      const out = 0.5 / Math.tan(sweep / 2);
      const centre = [(fromX + x) / 2 - (z - fromZ) * out, (fromZ + z) / 2 + (x - fromX) * out];
      const [u, v] = minus([fromX, fromZ], centre);
      for (let step = 1; step < ROUND; step++) {
        const [cos, sin] = [Math.cos((sweep * step) / ROUND), Math.sin((sweep * step) / ROUND)];
        points.push([centre[0] + u * cos - v * sin, centre[1] + u * sin + v * cos]);
      }
    }
    points.push([x, z]);
  }
  return new CrossSection([points], "NonZero");
}

const box = (left, low, right, high) => CrossSection.square([right - left, high - low]).translate([left, low]);
const disc = (radius) => CrossSection.circle(radius, ROUND);
const rounded = (shape, radius) => shape.offset(-radius, "Miter").offset(radius, "Round", 2, ROUND);

// The centroid is taken from the polygon.
function centred(shape) {
  let [area, x, y] = [0, 0, 0];
  for (const ring of shape.toPolygons()) {
    ring.forEach((from, index) => {
      const to = ring[(index + 1) % ring.length];
      const twice = from[0] * to[1] - to[0] * from[1];
      [area, x, y] = [area + twice, x + twice * (from[0] + to[0]), y + twice * (from[1] + to[1])];
    });
  }
  return shape.translate([-x / (3 * area), -y / (3 * area)]);
}

// In the member's y and z. Backs are at +y, and an angle's heel is at +z.
function sectionOf([, type, , name, , , plateWidth]) {
  const [first, second] = name.match(/[\d.]+/g).map(Number);
  if (type === "B") return CrossSection.square(second ? [second, first] : [first, plateWidth], true);
  if (type === "RU") return disc(first / 2);
  if (type === "RO") return disc(first / 2).subtract(disc(first / 2 - second));
  const [h, b, web, flange, radius] = SIZES[name];
  const whole = box(0, 0, b, h);
  const hollow = (left, low, right, high) => rounded(box(left, low, right, high), radius);
  if (type === "M") {
    return centred(rounded(whole, radius).subtract(rounded(box(web, flange, b - web, h - flange), web)));
  }
  if (type === "U") return centred(whole.subtract(hollow(-h, flange, b - web, h - flange)));
  if (type === "L") {
    const sharp = whole.subtract(hollow(-h, -h, b - web, h - flange));
    const backs = box(b - web / 4, 0, b, h).add(box(0, h - flange / 4, b, h));
    const toes = box(b - web / 2, 0, b, h).add(box(0, h - flange / 2, b, h));
    return centred(rounded(sharp, radius / 2 - 0.1).add(backs).add(toes));
  }
  const sides = hollow(-h, flange, (b - web) / 2, h - flange).add(hollow((b + web) / 2, flange, b + h, h - flange));
  return centred(whole.subtract(sides));
}

function blankOf(section, length) {
  if (Array.isArray(length)) {
    return sectionOf(section).extrude(length[0]).transform([0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1]);
  }
  const thickness = Number(section[3].match(/\d+/)[0]);
  return regionOf(valuesOf(length)[1][0]).extrude(thickness).translate([0, 0, -thickness / 2]).rotate([90, 0, 0]);
}

function worked(solid, { type, values }) {
  if (type === "CUTOUT") {
    const [low, high] = [Math.min(values[5], values[6]), Math.max(values[5], values[6])];
    const body = regionOf(values[1]).extrude(high - low).translate([0, 0, -high]);
    return solid.subtract(body.transform(matrixOf(values.slice(2, 5))));
  }
  if (type !== "HOLE") return solid;
  // No wall of these models is so thick, and no two are so near.
  const depth = 90;
  const drills = (values[1]?.map(pointOf) ?? [[0, 0, 0]]).map(([x, , z]) =>
    Manifold.cylinder(depth + 1, values[3] / 2, values[3] / 2, ROUND).translate([x, z, -depth]));
  return solid.subtract(Manifold.union(drills).transform(matrixOf(values.slice(6, 9))));
}

const volumes = {};
for (const { type, values } of entities.values()) {
  if (type !== "MEMBER") continue;
  const blank = blankOf(valuesOf(values[1]), values[6]);
  const solid = (values[3] ?? []).map((work) => entities.get(work)).reduce(worked, blank);
  // What a cutout parts from the member is scrap.
  volumes[values[4]] = Math.max(...solid.decompose().map((piece) => piece.volume()));
}
process.stdout.write(`${JSON.stringify(volumes)}\n`);
