import {
  Box3,
  DirectionalLight,
  GridHelper,
  HemisphereLight,
  MathUtils,
  PerspectiveCamera,
  Scene,
  Vector3,
  WebGLRenderer,
} from "three";
import { Body } from "./body";
import type { Former } from "./form";
import type { Pose } from "./pose";
import type { Making } from "./progress";

const EASE_MS = 110;
const LEAST_FRAME_MS = 30;
const MARGIN = 1.15;
// For the words and buttons above and below the piece.
const KEPT_FREE_PX = 150;

function pointsOf(pose: Pose): Vector3[] {
  return [...pose.rods.flatMap(({ from, to }) => [from, to]), ...pose.faces.flatMap(({ points }) => points)];
}

// A canvas that shows one piece. It draws only while something changes.
export class Stage {
  private static readonly idle: Stage[] = [];
  private static isPossible = true;

  private readonly renderer = new WebGLRenderer({ antialias: true, alpha: true });
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(24);
  private readonly floor = new GridHelper(1, 20, 0x24344a, 0x24344a);
  private readonly watcher = new ResizeObserver(() => this.redraw());
  private readonly bounds = new Box3();
  private readonly focus = new Vector3();
  private piece?: { former: Former; making: Making; body: Body };
  private home = { yaw_deg: 0, pitch_deg: 0, zoom: 1 };
  private view = this.home;
  private shown = 0;
  private wanted = 0;
  private drawn_ms = 0;
  private frame = 0;

  // Missing where the browser has no WebGL. A context is costly to make, so each is used again.
  static take(holder: HTMLElement): Stage | undefined {
    try {
      const stage = Stage.idle.pop() ?? (Stage.isPossible ? new Stage() : undefined);
      if (stage) holder.append(stage.renderer.domElement);
      stage?.watcher.observe(holder);
      return stage;
    } catch {
      Stage.isPossible = false;
      return undefined;
    }
  }

  private constructor() {
    const lamp = new DirectionalLight(0xffffff, 1.7);
    lamp.position.set(-0.35, -0.6, 1);
    const sky = new HemisphereLight(0xffffff, 0x4a586c, 1.5);
    sky.position.set(0.3, -0.2, 1);
    this.floor.rotation.x = Math.PI / 2;
    this.camera.up.set(0, 0, 1);
    this.scene.add(lamp, sky, this.floor);
    this.renderer.domElement.addEventListener("webglcontextrestored", () => this.redraw());
  }

  giveBack(): void {
    this.watcher.disconnect();
    this.renderer.domElement.remove();
    Stage.idle.push(this);
  }

  // The view has room for the piece at each of `moments`.
  setPiece(former: Former, making: Making, moments: number[]): void {
    this.piece?.body.removeFromParent().free();
    this.bounds.setFromPoints(moments.flatMap((progress) => pointsOf(former(making.sharesAt(progress)))));
    const pose = former(() => 1);
    const size = this.bounds.getSize(new Vector3());
    this.piece = { former, making, body: new Body(pose, size.length()) };
    this.scene.add(this.piece.body);
    this.bounds.getCenter(this.focus);
    this.floor.position.copy(this.focus).setZ(this.bounds.min.z - size.length() / 25);
    this.floor.scale.setScalar(3 * size.length());
    const isUpright = size.z > 2 * size.y;
    this.view = this.home = { yaw_deg: isUpright ? -18 : -28, pitch_deg: isUpright ? 16 : 34, zoom: 1 };
    this.shown = Infinity;
    this.redraw();
  }

  // It eases forwards, and jumps back.
  setProgress(progress: number): void {
    if (progress === this.wanted && this.shown <= progress) return;
    this.wanted = progress;
    this.redraw();
  }

  turn(yaw_deg: number, pitch_deg = 0, zoom = 1): void {
    this.view = {
      yaw_deg: this.view.yaw_deg + yaw_deg,
      pitch_deg: MathUtils.clamp(this.view.pitch_deg + pitch_deg, -89, 89),
      zoom: MathUtils.clamp(this.view.zoom * zoom, 0.5, 16),
    };
    this.redraw();
  }

  goHome(): void {
    this.view = this.home;
    this.redraw();
  }

  private redraw(): void {
    this.frame ||= requestAnimationFrame((now_ms) => {
      this.frame = 0;
      if (now_ms - this.drawn_ms < LEAST_FRAME_MS) this.redraw();
      else this.draw(now_ms);
    });
  }

  private draw(now_ms: number): void {
    const canvas = this.renderer.domElement;
    const { clientWidth = 0, clientHeight = 0 } = canvas.parentElement ?? {};
    if (!this.piece || clientWidth === 0 || clientHeight === 0) return;
    const left = (this.wanted - this.shown) * Math.exp(-(now_ms - this.drawn_ms) / EASE_MS);
    this.shown = left > 0.01 ? this.wanted - left : this.wanted;
    this.drawn_ms = now_ms;
    const pose = this.piece.former(this.piece.making.sharesAt(this.shown));
    this.piece.body.show(pose);
    if (pose.tool) this.focus.copy(pose.tool);
    if (canvas.width !== clientWidth || canvas.height !== clientHeight)
      this.renderer.setSize(clientWidth, clientHeight);
    this.aim(clientWidth / clientHeight, Math.max(0.5, 1 - KEPT_FREE_PX / clientHeight));
    this.renderer.render(this.scene, this.camera);
    if (this.shown !== this.wanted) this.redraw();
  }

  // From just far enough to see all of it. A closer view follows the tool.
  private aim(aspect: number, free_share: number): void {
    const { camera, bounds, view } = this;
    const [yaw, pitch] = [MathUtils.degToRad(view.yaw_deg), MathUtils.degToRad(view.pitch_deg)];
    const back = new Vector3(Math.sin(yaw) * Math.cos(pitch), -Math.cos(yaw) * Math.cos(pitch), Math.sin(pitch));
    const right = new Vector3(Math.cos(yaw), Math.sin(yaw), 0);
    const up = back.clone().cross(right);
    const half = bounds.getSize(new Vector3()).multiplyScalar(0.5);
    const slope = Math.tan(MathUtils.degToRad(camera.fov / 2)) / MARGIN;
    let distance_mm = 1;
    for (let index = 0; index < 8; ++index) {
      const corner = half.clone().multiply(new Vector3(index & 1 ? 1 : -1, index & 2 ? 1 : -1, index & 4 ? 1 : -1));
      const across_mm = Math.max(Math.abs(corner.dot(right)) / aspect, Math.abs(corner.dot(up)) / free_share);
      distance_mm = Math.max(distance_mm, corner.dot(back) + across_mm / slope);
    }
    const target = bounds.getCenter(new Vector3()).lerp(this.focus, Math.max(0, 1 - 1 / view.zoom));
    camera.position.copy(target).addScaledVector(back, distance_mm / view.zoom);
    camera.lookAt(target);
    Object.assign(camera, { aspect, near: distance_mm / view.zoom / 10, far: 6 * distance_mm });
    camera.updateProjectionMatrix();
  }
}
