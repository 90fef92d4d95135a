import { MathUtils, Vector3 } from "three";
import type { Shares } from "./progress";
import type { Hinge } from "./shape";

const SLICES_IN_ARC = 4;
const ON_LINE_MM = 1e-3;

// Bends a flat sheet or plate about its hinges.
export class Hinges {
  private readonly hinges;

  constructor(hinges: Hinge[]) {
    this.hinges = hinges.map((hinge) => ({
      ...hinge,
      origin: new Vector3(...hinge.origin_mm),
      out: new Vector3(...hinge.outward),
      in: new Vector3(...hinge.inward),
      arc_mm: hinge.radius_mm * MathUtils.degToRad(hinge.angle_deg),
    }));
  }

  // `outermost` may bend the point, and the hinges that carry that one only move it.
  raise(flat: Vector3, outermost: number, shares: Shares): Vector3 {
    const point = flat.clone();
    let hinge = this.hinges[outermost];
    for (let depth = 0; hinge && depth < this.hinges.length; ++depth, hinge = this.hinges[hinge.parent]) {
      const offset = point.clone().sub(hinge.origin);
      const out_mm = offset.dot(hinge.out);
      const in_mm = offset.dot(hinge.in);
      const whole_mm = hinge.arc_mm * shares(hinge.operation);
      const wound_mm = depth === 0 ? MathUtils.clamp(out_mm, 0, whole_mm) : whole_mm;
      if (wound_mm === 0) continue;
      const [sine, cosine] = [Math.sin(wound_mm / hinge.radius_mm), Math.cos(wound_mm / hinge.radius_mm)];
      const [along_mm, radial_mm] = [out_mm - wound_mm, hinge.radius_mm - in_mm];
      point.addScaledVector(hinge.out, along_mm * cosine + radial_mm * sine - out_mm);
      point.addScaledVector(hinge.in, hinge.radius_mm + along_mm * sine - radial_mm * cosine - in_mm);
    }
    return point;
  }

  // On a plate: the hinge that the point is least far beyond, or -1.
  outermostAt(flat: Vector3): number {
    let found = -1;
    for (const [index, hinge] of this.hinges.entries()) {
      const known = this.hinges[found];
      const isBeyond = flat.clone().sub(hinge.origin).dot(hinge.out) > 0;
      if (isBeyond && (!known || hinge.origin.clone().sub(known.origin).dot(known.out) > ON_LINE_MM)) found = index;
    }
    return found;
  }

  // Cuts a convex polygon, or a line of two points, into pieces that stay nearly flat.
  slice(points: Vector3[]): Vector3[][] {
    let pieces = [points];
    for (const hinge of this.hinges) {
      for (let slice = 0; slice <= SLICES_IN_ARC; ++slice) {
        const at_mm = hinge.origin.dot(hinge.out) + (hinge.arc_mm * slice) / SLICES_IN_ARC;
        pieces = pieces.flatMap((piece) => split(piece, (point) => point.dot(hinge.out) - at_mm));
      }
    }
    return pieces;
  }
}

function split(points: Vector3[], heightOf: (point: Vector3) => number): Vector3[][] {
  const heights = points.map(heightOf);
  if (Math.min(...heights) > -ON_LINE_MM || Math.max(...heights) < ON_LINE_MM) return [points];
  const below: Vector3[] = [];
  const above: Vector3[] = [];
  for (const [index, point] of points.entries()) {
    const height = heightOf(point);
    (height < 0 ? below : above).push(point);
    const next = points[index + 1] ?? (points.length > 2 ? points[0] : undefined);
    if (!next || height < 0 === heightOf(next) < 0) continue;
    const crossing = point.clone().lerp(next, height / (height - heightOf(next)));
    below.push(crossing);
    above.push(crossing);
  }
  return [below, above];
}
