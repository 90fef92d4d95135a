import type { Vector3 } from "three";

export interface Rod {
  from: Vector3;
  to: Vector3;
  diameter_mm: number;
  share: number;
}

export interface Patch {
  points: Vector3[];
  share: number;
}

// A piece at one moment, with z upwards. Every moment of one piece has the same number of each thing.
export interface Pose {
  rods: Rod[];
  welds: { at: Vector3; share: number }[];
  faces: Patch[];
  holes: Patch[];
  edges: Rod[];
  ways: Rod[];
  tool?: Vector3;
}

export const isUnderWay = (share: number): boolean => share > 0 && share < 1;

export const emptyPose = (): Pose => ({ rods: [], welds: [], faces: [], holes: [], edges: [], ways: [] });
