// What GET /api/items/{id}/shape answers. An operation is known by its place in `operations`, and -1 is none.

export type Triple = [number, number, number];
export type Severity = "info" | "hint" | "warning" | "error";

export interface Operation {
  op: string;
  step?: number;
  length_mm?: number;
  angle_deg?: number;
  radius_mm?: number;
  pitch_mm?: number;
  diameter_mm?: number;
  x_mm?: number;
  y_mm?: number;
  text?: string;
}

export interface Path {
  points_mm: number[];
  operation: number;
}

export interface Hinge {
  origin_mm: Triple;
  outward: Triple;
  inward: Triple;
  radius_mm: number;
  angle_deg: number;
  operation: number;
  parent: number;
}

export interface Model {
  rods: [...from: Triple, ...to: Triple, diameter_mm: number, operation: number, hinge: number][];
  welds: [...at: Triple, operation: number, hinge: number][];
  faces: Path[];
  holes: Path[];
  lines: Path[];
  hinges: Hinge[];
}

export interface Finding {
  severity: Severity;
  code: string;
  message: string;
  spot?: number;
}

export interface Shape {
  id: string;
  mark: string;
  kind: string;
  status: string;
  order: string;
  element: string;
  grade: string;
  source: string;
  line: number;
  diameter_mm?: number;
  profile?: string;
  plate?: boolean;
  length_mm?: number;
  weight_kg?: number;
  longest_leg_mm?: number;
  stages: { machine: string; first_operation: number }[];
  operations: Operation[];
  findings: Finding[];
  model: Model | null;
}
