import {
  BufferAttribute,
  BufferGeometry,
  Color,
  CylinderGeometry,
  DoubleSide,
  Group,
  IcosahedronGeometry,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshPhongMaterial,
  Quaternion,
  Vector3,
} from "three";
import type { Patch, Pose, Rod } from "./pose";

// For what is to come, under way, and done.
type Palette = [Color, Color, Color];
const palette = (toCome: number, done: number): Palette => [new Color(toCome), new Color(0xff8a1f), new Color(done)];
const STEEL = palette(0x566a86, 0xdbe3ec);
const WELD = palette(0x44546b, 0x4cc2ff);
const TOOL_MARK = palette(0x8b99ab, 0x10161f);
const colourOf = ([toCome, underWay, done]: Palette, share: number): Color =>
  share === 0 ? toCome : share < 1 ? underWay : done;

// They are shared by all pieces, so that their shaders are compiled once.
const roundSteel = new MeshPhongMaterial({ shininess: 50, specular: 0x444444 });
const flatSteel = new MeshPhongMaterial({
  color: 0xa9b6c6,
  flatShading: true,
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 2,
});
const paint = new MeshBasicMaterial({ vertexColors: true, side: DoubleSide });
const ink = new LineBasicMaterial({ color: 0x3a4759 });
const glow = new MeshBasicMaterial({ color: 0xffb057, transparent: true, opacity: 0.55, depthTest: false });
const UP = new Vector3(0, 1, 0);

const cornersOf = (patches: Patch[]): number => patches.reduce((sum, { points }) => sum + 3 * (points.length - 2), 0);

function geometryOf(corners: number, ...attributes: string[]): BufferGeometry {
  const geometry = new BufferGeometry();
  for (const name of attributes) geometry.setAttribute(name, new BufferAttribute(new Float32Array(3 * corners), 3));
  return geometry;
}

function fillPatches(geometry: BufferGeometry, patches: Patch[]): void {
  const { position, color } = geometry.attributes;
  let corner = 0;
  for (const { points, share } of patches) {
    const { r, g, b } = colourOf(TOOL_MARK, share);
    for (let fan = 2; fan < points.length; ++fan) {
      for (const point of [points[0], points[fan - 1], points[fan]]) {
        if (point) position?.setXYZ(corner, point.x, point.y, point.z);
        color?.setXYZ(corner, r, g, b);
        ++corner;
      }
    }
  }
  for (const attribute of Object.values(geometry.attributes)) attribute.needsUpdate = true;
}

// The meshes of one piece. `size_mm` is its extent: nothing is drawn so thin that it would vanish.
export class Body extends Group {
  private readonly rods;
  private readonly ways;
  private readonly welds;
  readonly faces;
  private readonly holes;
  private readonly edges;
  private readonly tool = new Mesh(new IcosahedronGeometry(1, 2), glow);

  constructor(
    pose: Pose,
    private readonly size_mm: number,
  ) {
    super();
    const sides = pose.rods.length > 2000 ? 5 : 12;
    this.rods = new InstancedMesh(new CylinderGeometry(0.5, 0.5, 1, sides), roundSteel, pose.rods.length);
    this.ways = new InstancedMesh(new CylinderGeometry(0.5, 0.5, 1, 5, 1, true), roundSteel, pose.ways.length);
    this.welds = new InstancedMesh(new IcosahedronGeometry(0.5), roundSteel, pose.welds.length);
    this.faces = new Mesh(geometryOf(cornersOf(pose.faces), "position"), flatSteel);
    this.holes = new Mesh(geometryOf(cornersOf(pose.holes), "position", "color"), paint);
    this.edges = new LineSegments(geometryOf(2 * pose.edges.length, "position"), ink);
    for (const name of ["rods", "ways", "welds", "faces", "holes", "edges"] as const) {
      this[name].frustumCulled = false;
      if (pose[name].length > 0) this.add(this[name]);
    }
    this.add(this.tool);
  }

  show(pose: Pose): void {
    const thinnest_mm = this.size_mm / 380;
    this.fillRods(this.rods, pose.rods, STEEL, thinnest_mm);
    this.fillRods(this.ways, pose.ways, TOOL_MARK, thinnest_mm * 0.7);
    const wire_mm = Math.max(thinnest_mm, pose.rods[0]?.diameter_mm ?? 0);
    const weld_mm = Math.max(2.4 * wire_mm, this.size_mm / 130);
    const matrix = new Matrix4().makeScale(weld_mm, weld_mm, weld_mm);
    for (const [index, { at, share }] of pose.welds.entries()) {
      this.welds.setMatrixAt(index, matrix.setPosition(at));
      this.welds.setColorAt(index, colourOf(WELD, share));
    }
    for (const mesh of [this.rods, this.ways, this.welds]) {
      mesh.instanceMatrix.needsUpdate = true;
      if (mesh.instanceColor) mesh.instanceColor.needsUpdate = true;
    }
    fillPatches(this.faces.geometry, pose.faces);
    fillPatches(this.holes.geometry, pose.holes);
    this.edges.geometry.setFromPoints(pose.edges.flatMap(({ from, to }) => [from, to]));
    this.tool.visible = pose.tool !== undefined;
    if (pose.tool) this.tool.position.copy(pose.tool);
    this.tool.scale.setScalar(Math.max(this.size_mm / 90, 1.3 * wire_mm));
  }

  free(): void {
    for (const mesh of [this.rods, this.ways, this.welds, this.faces, this.holes, this.edges, this.tool])
      mesh.geometry.dispose();
    for (const mesh of [this.rods, this.ways, this.welds]) mesh.dispose();
  }

  private fillRods(mesh: InstancedMesh, rods: Rod[], colours: Palette, thinnest_mm: number): void {
    const [matrix, turn, run, middle, scale] = [
      new Matrix4(),
      new Quaternion(),
      new Vector3(),
      new Vector3(),
      new Vector3(),
    ];
    for (const [index, { from, to, diameter_mm, share }] of rods.entries()) {
      const length_mm = run.subVectors(to, from).length();
      const width_mm = length_mm < 1e-3 ? 1e-3 : Math.max(diameter_mm, thinnest_mm);
      turn.setFromUnitVectors(UP, length_mm < 1e-3 ? UP : run.normalize());
      // A little longer, so that an arc's chords leave no gaps on its outside.
      scale.set(width_mm, length_mm + 0.14 * width_mm, width_mm);
      mesh.setMatrixAt(index, matrix.compose(middle.lerpVectors(from, to, 0.5), turn, scale));
      mesh.setColorAt(index, colourOf(colours, share));
    }
  }
}
