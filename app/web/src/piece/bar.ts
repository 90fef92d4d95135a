import { MathUtils, Matrix4, Vector3 } from "three";
import { emptyPose, isUnderWay, type Pose } from "./pose";
import type { Shares } from "./progress";
import type { Operation } from "./shape";

const CHORD_DEG = 7.5;
const MOST_CHORDS = 4000;

interface Stretch {
  start: Matrix4;
  points: Vector3[];
}

const forward = (mm: number): Matrix4 => new Matrix4().makeTranslation(mm, 0, 0);

// A positive angle turns x towards z. A spiral's axis leans, so that it starts along x.
function alongArc({ radius_mm = 0, pitch_mm = 0, angle_deg = 0 }: Operation, share: number): Matrix4 {
  const side = Math.sign(angle_deg);
  const angle = MathUtils.degToRad(angle_deg * share);
  const rise_mm = pitch_mm / (2 * Math.PI);
  const lean = new Matrix4().makeRotationZ(Math.atan2(rise_mm * side, radius_mm));
  const end = new Matrix4()
    .makeRotationY(-angle)
    .setPosition(radius_mm * Math.sin(Math.abs(angle)), -rise_mm * angle, side * radius_mm * (1 - Math.cos(angle)));
  return lean.clone().multiply(end).multiply(lean.invert());
}

// One stretch for each operation. What is not yet bent of an arc runs straight on.
export function layOut(operations: Operation[], shares: Shares): Stretch[] {
  let frame = new Matrix4();
  return operations.map((operation, index) => {
    const start = frame;
    const points = [new Vector3().setFromMatrixPosition(start)];
    const reach = (move: Matrix4): void => {
      frame = start.clone().multiply(move);
      points.push(new Vector3().setFromMatrixPosition(frame));
    };
    const { op, length_mm = 0, angle_deg = 0, radius_mm = 0, pitch_mm = 0 } = operation;
    const share = shares(index);
    if (op === "feed") {
      reach(forward(length_mm * share));
      reach(forward(length_mm));
    } else if (op === "rotate") {
      frame = start.clone().multiply(new Matrix4().makeRotationX(MathUtils.degToRad(angle_deg)));
    } else if (op === "bend" || op === "roll") {
      const chords = Math.min(MOST_CHORDS, Math.ceil(Math.abs(angle_deg) / CHORD_DEG));
      const arc_mm = Math.hypot(radius_mm, pitch_mm / (2 * Math.PI)) * MathUtils.degToRad(Math.abs(angle_deg));
      for (let chord = 1; chord <= chords; ++chord) {
        const bent = Math.min(share, chord / chords);
        reach(alongArc(operation, bent).multiply(forward(arc_mm * (chord / chords - bent))));
      }
    }
    return { start, points };
  });
}

// The bar as it is bent, about the straight that the machine holds: the first that comes from a coil, or the one that
// lies in the clamp where the bar is cut first. A thin line shows what it is to become.
export function formBar(operations: Operation[], diameter_mm: number, ranks: number[]): (shares: Shares) => Pose {
  const feeds = operations.flatMap(({ op }, index) => (op === "feed" ? [index] : []));
  const bestFeed = (score: (index: number) => number): number =>
    feeds.reduce((best, index) => (score(index) > score(best) ? index : best), feeds[0] ?? 0);
  const isCutFirst = operations.length > 1 && ranks[operations.length - 1] === 0;
  const held = bestFeed((index) => (ranks[index] ?? 0) * (isCutFirst ? 1 : -1));
  const longest = bestFeed((index) => operations[index]?.length_mm ?? 0);

  const startOf = (stretches: Stretch[], index: number): Matrix4 => stretches[index]?.start.clone() ?? new Matrix4();
  const finished = layOut(operations, () => 1);
  const heldPlace = startOf(finished, longest).invert().multiply(startOf(finished, held));
  const toLongest = startOf(finished, longest).invert();
  const goal = finished.flatMap(({ points }) => points).map((point) => point.applyMatrix4(toLongest));
  const ways = goal
    .slice(1)
    .map((to, index) => ({ from: goal[index] ?? to, to, diameter_mm: diameter_mm / 3, share: 0 }));

  return (shares) => {
    const stretches = layOut(operations, shares);
    const place = heldPlace.clone().multiply(startOf(stretches, held).invert());
    const pose: Pose = { ...emptyPose(), ways };
    for (const [index, { points }] of stretches.entries()) {
      const share = shares(index);
      const isFeed = operations[index]?.op === "feed";
      for (const point of points) point.applyMatrix4(place);
      for (const [end, to] of points.entries()) {
        const from = points[end - 1];
        if (!from) continue;
        const isToCome = isFeed && end === 2 ? true : share === 0;
        pose.rods.push({ from, to, diameter_mm, share: isToCome ? Number(isCutFirst) : share });
      }
      if (isUnderWay(share)) pose.tool = points[isFeed ? 1 : Math.floor((points.length - 1) * share)];
    }
    return pose;
  };
}
