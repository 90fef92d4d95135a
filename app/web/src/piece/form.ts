import { Vector3 } from "three";
import { formBar } from "./bar";
import { Hinges } from "./hinges";
import { isUnderWay, type Patch, type Pose, type Rod } from "./pose";
import type { Making, Shares } from "./progress";
import type { Model, Path, Shape } from "./shape";

export type Former = (shares: Shares) => Pose;

const middleOf = (points: Vector3[]): Vector3 =>
  points.reduce((sum, point) => sum.add(point), new Vector3()).divideScalar(points.length);

function pointsOf({ points_mm }: Path): Vector3[] {
  return Array.from({ length: points_mm.length / 3 }, (_, index) => new Vector3().fromArray(points_mm, 3 * index));
}

function pairsOf(points: Vector3[]): Vector3[][] {
  return points.slice(1).map((_, index) => points.slice(index, index + 2));
}

// A section has its height along y, and is stood up.
function formModel(model: Model, standsUp: boolean): Former {
  const hinges = new Hinges(model.hinges);
  const sliced = (paths: Path[], partsOf: (points: Vector3[]) => Vector3[][]) =>
    paths.flatMap((path) =>
      partsOf(pointsOf(path))
        .flatMap((part) => hinges.slice(part))
        .map((points, index, all) => ({
          points,
          operation: path.operation,
          hinge: hinges.outermostAt(middleOf(points)),
          index,
          count: all.length,
        })),
    );
  const faces = sliced(model.faces, (points) => [points]);
  const holes = sliced(model.holes, (points) => [points]);
  const lines = sliced(model.lines, pairsOf);

  return (shares) => {
    const place = (flat: Vector3, hinge: number): Vector3 => {
      const point = hinges.raise(flat, hinge, shares);
      return standsUp ? point.set(point.x, -point.z, point.y) : point;
    };
    const patch = ({ points, hinge, operation }: (typeof faces)[number]): Patch => ({
      points: points.map((point) => place(point, hinge)),
      share: shares(operation),
    });
    // The tool runs along a line, one piece after the other.
    const line = (piece: (typeof lines)[number]): Rod => {
      const [from = new Vector3(), to = from] = patch(piece).points;
      const share = Math.min(1, Math.max(0, shares(piece.operation) * piece.count - piece.index));
      return { from, to, diameter_mm: 0, share };
    };
    const pose: Pose = {
      rods: model.rods.map(([x0, y0, z0, x1, y1, z1, diameter_mm, operation, hinge]) => {
        const bent = shares(model.hinges[hinge]?.operation ?? -1);
        const share = isUnderWay(bent) ? bent : Math.ceil(shares(operation));
        return {
          from: place(new Vector3(x0, y0, z0), hinge),
          to: place(new Vector3(x1, y1, z1), hinge),
          diameter_mm,
          share,
        };
      }),
      welds: model.welds.map(([x, y, z, operation, hinge]) => ({
        at: place(new Vector3(x, y, z), hinge),
        share: shares(operation),
      })),
      faces: faces.map(patch),
      holes: holes.map(patch),
      edges: lines.filter(({ operation }) => operation < 0).map(line),
      ways: lines.filter(({ operation }) => operation >= 0).map(line),
    };
    const isWorked = ({ share }: { share: number }): boolean => isUnderWay(share);
    const [way, hole] = [pose.ways.find(isWorked), pose.holes.find(isWorked)];
    pose.tool =
      way?.from.clone().lerp(way.to, way.share) ?? (hole ? middleOf(hole.points) : pose.welds.find(isWorked)?.at);
    return pose;
  };
}

// Missing for an item that has only a drawing.
export function formerOf(shape: Shape, making: Making): Former | undefined {
  if (shape.model) return formModel(shape.model, shape.kind === "part" && !shape.plate);
  if (shape.diameter_mm === undefined || shape.operations.length === 0) return undefined;
  return formBar(shape.operations, shape.diameter_mm, making.ranks);
}
