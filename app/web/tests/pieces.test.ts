// The station's shapes, formed by the page's own code, against figures worked out from the orders.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";
import { Box3, Vector3 } from "three";
import { readNumber } from "../src/kit/typed";
import { layOut } from "../src/piece/bar";
import { Body } from "../src/piece/body";
import { formerOf } from "../src/piece/form";
import type { Pose } from "../src/piece/pose";
import { Making } from "../src/piece/progress";
import type { Shape } from "../src/piece/shape";
import type { Order } from "../src/station/types";
import { GERMAN } from "../src/words/german";
import { GERMAN_REFUSALS } from "../src/words/refusals";
import { projectPath, Station } from "./station";

function near(actual: number[], expected: number[], within: number): void {
  const isNear = expected.every((value, index) => Math.abs(value - (actual[index] ?? NaN)) <= within);
  assert.ok(isNear, `${actual.join(", ")} is not ${expected.join(", ")}`);
}

const pointsOf = ({ rods, faces }: Pose): Vector3[] => [
  ...rods.flatMap(({ from, to }) => [from, to]),
  ...faces.flatMap(({ points }) => points),
];
const sizeOf = (pose: Pose): number[] => new Box3().setFromPoints(pointsOf(pose)).getSize(new Vector3()).toArray();
const wireOf = ({ rods }: Pose): number => rods.reduce((sum, { from, to }) => sum + from.distanceTo(to), 0);
const radians = (deg: number): number => (deg * Math.PI) / 180;

void describe("pieces form", () => {
  const station = new Station();
  before(() => station.start());
  after(() => station.remove());

  async function piece(example: string, id: string) {
    const { items } = await station.call<Order>(`/api/orders/${await station.load(example)}`);
    const shape = await station.call<Shape>(`/api/items/${items.find((item) => item.id === id)?.item_id}/shape`);
    const making = new Making(shape);
    const former = formerOf(shape, making) ?? assert.fail(`${id} has no model`);
    return { shape, making, at: (progress: number) => former(making.sharesAt(progress)) };
  }

  void it("a stirrup starts straight, keeps its length, and ends at its size", async () => {
    const { shape, at } = await piece("reinforcement/stirrups.pxml", "C1-stirrup");
    const cut_mm = 2 * (96 + 232 + 332) - 5 * 40 + 20 * radians(2 * 135 + 3 * 90);
    near([Math.hypot(...sizeOf(at(0)))], [cut_mm], 0.01);
    for (const progress of [0.5, 1.5, 3.3, 7.9]) near([wireOf(at(progress))], [cut_mm], 0.2);
    near(sizeOf(at(Infinity)), [332, 0, 232], 0.01);
    assert.equal(shape.longest_leg_mm, 332 + 8);
  });

  void it("a bend turns x towards z, and a rotation turns z towards -y", () => {
    const feed = { op: "feed", length_mm: 100 };
    const bend = { op: "bend", angle_deg: 90, radius_mm: 10 };
    const endOf = (share: number, ...operations: Shape["operations"]): number[] =>
      layOut(operations, () => share)
        .at(-1)
        ?.points.at(-1)
        ?.toArray() ?? [];
    near(endOf(1, feed, bend, feed), [110, 0, 110], 1e-9);
    near(endOf(1, feed, { ...bend, angle_deg: -90 }, feed), [110, 0, -110], 1e-9);
    near(endOf(1, feed, { op: "rotate", angle_deg: 90 }, bend, feed), [110, -110, 0], 1e-9);
    near(endOf(0, feed, bend, feed), [200 + 5 * Math.PI, 0, 0], 1e-9);
  });

  void it("a spiral of four turns rises by four pitches, and is right-handed where its pitch is positive", () => {
    const points = layOut([{ op: "roll", angle_deg: 1440, radius_mm: 200, pitch_mm: 100 }], () => 1)[0]?.points ?? [];
    near([points.at(-1)?.length() ?? 0], [400], 1e-6);
    const [a, b, c] = [0, 1, 2].map((index) => new Vector3().subVectors(points[index + 1]!, points[index]!));
    assert.ok(a!.cross(b!).dot(c!) > 0);
  });

  void it("the bar bender cuts first, and bends one end at a time about its clamp", async () => {
    const { shape, making, at } = await piece("reinforcement/pile.pxml", "P1-tie");
    assert.equal(making.progressAt(0, shape.operations.length - 1, 0), 0);
    near(sizeOf(at(1)), [3050 - 4 * 100 + 100 * Math.PI, 0, 0], 0.01);
    near(sizeOf(at(Infinity)), [2050, 0, 500], 0.01);
  });

  void it("a mesh is welded flat, and then raises its walls with their cross wires", async () => {
    const { making, at } = await piece("reinforcement/edge.pxml", "U1-mesh");
    assert.deepEqual(
      at(4.5).welds.map(({ share }) => share),
      [1, 1, 1, 1, 0.5, 0, 0, 0, 0],
    );
    const flat = at(making.span(1).first);
    near(sizeOf(flat), [700 - 4 * 20 + 20 * Math.PI, 600, 7], 0.1);
    const bent = at(Infinity);
    near(sizeOf(bent).slice(1), [600, 250], 7.1);
    near([sizeOf(bent)[0] ?? 0], [200], 14.1);
    const heights = bent.welds.map((weld) => weld.at.z).sort((low, high) => low - high);
    near([(heights[8] ?? 0) - (heights[0] ?? 0), (heights[3] ?? 0) - (heights[2] ?? 0)], [200, 200], 4);
  });

  void it("a girder has its length and height, and grows with its welds", async () => {
    const { shape, at } = await piece("reinforcement/girders.pxml", "D1-girder");
    const [length_mm = 0, , height_mm = 0] = sizeOf(at(Infinity));
    near([length_mm, height_mm], [1400, 130 - 6], 0.2);
    const made = at(shape.operations.length / 2).rods.filter(({ share }) => share === 1);
    near([Math.max(...made.map(({ to }) => to.x))], [700], 101);
  });

  void it("a plate is drilled flat, and then folded one flange up and one down", async () => {
    const { making, at } = await piece("steel/F1.nc1", "F1");
    assert.ok(at(0).holes.every(({ share }) => share === 0));
    const flat = at(making.span(1).first);
    near(sizeOf(flat), [220, 120, 4], 0.01);
    assert.deepEqual(
      flat.holes.map(({ share }) => share),
      [1, 1, 1, 1],
    );
    const { min, max } = new Box3().setFromPoints(pointsOf(at(Infinity)));
    near([max.z, min.z], [2 + 60, 2 - 60 * Math.sin(radians(60))], 3);
  });

  void it("a beam stands on its flange", async () => {
    const pose = (await piece("steel/B1.nc1", "B1")).at(Infinity);
    const body = new Body(pose, 4200);
    body.show(pose);
    near(new Box3().setFromObject(body.faces).getSize(new Vector3()).toArray(), [4200, 150, 300], 0.01);
  });
});

void it("a typed number has a point or a comma, and nothing is guessed", () => {
  const read = (text: string): number | undefined => readNumber(text, 1, 5000, 1);
  assert.deepEqual(["88,5", "88.5", " 90 ", "90,"].map(read), [88.5, 88.5, 90, 90]);
  for (const text of ["", ",", "1,200", "1.2.3", "1e3", "0", "5001", "-5", "9 0"])
    assert.equal(read(text), undefined, text);
});

void it("each German phrase takes the values of its English one", () => {
  const places = (text: string): string[] => [...(text.match(/\{\d\}/g) ?? [])].sort();
  for (const [english, german] of Object.entries(GERMAN)) assert.deepEqual(places(german), places(english), english);
});

void it("each refusal that the page can meet has its German", () => {
  const codes = new Set<string>();
  for (const part of ["base", "desk", "floor", "books", "views"]) {
    for (const file of readdirSync(projectPath(`app/station/${part}`))) {
      const source = readFileSync(projectPath(`app/station/${part}/${file}`), "utf8");
      for (const [, code = ""] of source.matchAll(/Why::\w+,\s*"(\w+)"/g)) codes.add(code);
    }
  }
  assert.ok(codes.has("WrongCoil"));
  assert.deepEqual(
    [...codes].filter((code) => !(code in GERMAN_REFUSALS)),
    [],
  );
});
