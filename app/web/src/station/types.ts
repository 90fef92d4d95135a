// What the station's routes answer, as far as the page uses it. /api/openapi.json lists the routes.
import type { Finding } from "../piece/shape";

export type Topic = "orders" | "queue" | "machines" | "pieces" | "plant";

export interface Session {
  needs_login: boolean;
  user?: string | null;
  role?: string | null;
  simulated: boolean;
  auto: boolean;
  speed: number | string;
  version: string;
}

// What every row that stands for an item has.
export interface Marked {
  item_id: number;
  id: string;
  mark?: string;
  element?: string;
}

export interface Work extends Marked {
  work_id: number;
  order_id: number;
  material: string;
  stage: number;
  wanted: number;
  done: number;
}

export interface Totals {
  rows: number;
  pieces: number;
  remaining_s: number;
  held_rows: number;
  held_pieces: number;
  held_s: number;
}

export interface Correction {
  diameter_mm: number;
  coil: string;
  angle_deg: number;
  length_percent: number;
}

// The bars or the sheet that a machine works from.
export interface Blank {
  count: number;
  length_mm: number;
  width_mm?: number;
  name?: string;
  heat?: string;
}

export interface Machine {
  name: string;
  kind: string;
  state: string;
  simulated: boolean;
  override_percent: number;
  commands: string[];
  uses_coils: boolean;
  takes_corrections: boolean;
  alarm?: { code: string; message: string; remedy: string };
  current?: Work & { operation?: number; operation_share?: number; stock?: Blank };
  needs?: string[];
  coils?: { material: string; coil: string; heat: string; angle_deg?: number; length_percent?: number }[];
  doubts?: (Marked & { doubt_id: number; material: string })[];
  queue: Totals;
}

export interface QueuedWork extends Work {
  order_name: string;
  kind: string;
  hold?: string;
  fault?: string;
  remaining_s: number;
  ends_in_s?: number;
}

export interface Queue extends Totals {
  next_after: number | null;
  work: QueuedWork[];
  elements: { order_id: number; element: string; complete_in_s?: number }[];
}

export interface Piece extends Marked {
  piece_id: number;
  work_id: number;
  made_ms: number;
  scrap?: string;
}

export interface OrderSummary {
  id: number;
  name: string;
  received_ms: number;
  state: string;
  can_release: boolean;
  pieces_left: number;
  made: number;
  bad_items: number;
  faults: number;
}

export interface Item extends Marked {
  kind: string;
  count: number;
  carried: number;
  made: number;
  wanted: number;
  status: string;
  state: string;
  hold?: string;
  machine?: string;
}

export interface Order extends OrderSummary {
  items: Item[];
  findings: (Finding & { item_id?: number })[];
}

export interface Taken {
  id?: number;
  outcome: "taken" | "repeat" | "control";
}
