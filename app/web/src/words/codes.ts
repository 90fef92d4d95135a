import type { Phrase } from "./words";

// The station's codes, in words and with the colour that they get.
export type Label = [Phrase, ("good" | "warn" | "bad" | "info")?];

export const MACHINE_STATES: Record<string, Label> = {
  Stopped: ["Stopped"],
  Idle: ["Ready", "info"],
  Execute: ["Running", "good"],
  Suspended: ["Waiting for pieces", "warn"],
  Holding: ["Holding", "warn"],
  Held: ["Held", "warn"],
  Aborting: ["Aborting", "bad"],
  Aborted: ["Aborted", "bad"],
  Complete: ["Finished", "info"],
  Offline: ["Offline", "bad"],
};

export const MACHINE_KINDS: Record<string, Phrase> = {
  "stirrup-bender": "Stirrup bender",
  "bar-bender": "Shear line and bender",
  "mesh-welder": "Mesh welder",
  "mesh-bender": "Mesh bender",
  "girder-welder": "Girder welder",
  "beam-line": "Beam line",
  "plate-table": "Plate table",
  "press-brake": "Press brake",
  workbench: "Workbench",
};

export const ITEM_KINDS: Record<string, Phrase> = {
  bar: "Bar",
  mesh: "Mesh",
  cage: "Cage",
  girder: "Girder",
  part: "Part",
  assembly: "Assembly",
};

export const ORDER_STATES: Record<string, Label> = {
  restored: ["Confirm counts", "bad"],
  revision: ["Revision", "warn"],
  cancelled: ["Cancelled"],
  replaced: ["Replaced"],
  incomplete: ["Incomplete", "bad"],
  done: ["Finished", "info"],
  not_enabled: ["Blocked by the MES", "warn"],
  received: ["Not released", "warn"],
  running: ["In production", "good"],
  released: ["Released", "good"],
};

export const ITEM_STATES: Record<string, Label> = {
  bad: ["Cannot be made", "bad"],
  by_hand: ["Made by hand", "info"],
  cancelled: ["Cancelled"],
  skipped: ["Not to be made"],
  repeat: ["Repeat"],
  replaced: ["Replaced"],
  revision: ["Revision", "warn"],
  assembled: ["Assembled by hand"],
  done: ["Finished", "info"],
  open: ["Open"],
};

export const HOLDS: Record<string, Label> = {
  restored: ["Confirm counts", "bad"],
  revision: ["Revision", "warn"],
  not_enabled: ["Blocked by the MES", "warn"],
  not_released: ["Not released", "warn"],
  wait: ["The MES says wait", "warn"],
  filtered: ["Filtered by the MES", "warn"],
};

export const DELIVERIES: Record<string, Label> = {
  taken: ["Taken", "good"],
  repeat: ["Repeat"],
  rejected: ["Rejected", "bad"],
  passed_over: ["Passed over"],
  control: ["Sequence", "info"],
  writing: ["Still being written", "warn"],
  incomplete: ["Incomplete", "warn"],
  disk_full: ["Disk full", "bad"],
  cannot_move: ["Stored, but not moved", "bad"],
};

export const SEVERITIES: Record<string, Label> = {
  info: ["Note"],
  hint: ["Hint", "info"],
  warning: ["Warning", "warn"],
  error: ["Error", "bad"],
};

export const SCRAP_REASONS: Record<string, Phrase> = {
  angle: "Wrong angle",
  length: "Wrong length",
  weld: "Bad weld",
  material: "Bad material",
  damaged: "Damaged",
  doubt: "In doubt",
  unfinished: "Unfinished",
  tolerance: "Out of tolerance",
};

// What has happened, and what to do about it.
export const ALARMS: Record<string, [Phrase, Phrase]> = {
  Offline: [
    "The controller does not answer",
    "Check the controller and its cable. To go on without it, abort, and judge the pieces in doubt.",
  ],
  LinkLost: ["The link to the controller was lost", "Check the cable and look at the machine. Then resume or start."],
  ControllerRestarted: ["The controller has restarted", "Look at the machine, judge the pieces in doubt, and start."],
  OtherMachine: [
    "The controller belongs to another machine",
    "Have the plant file and the controller's description checked.",
  ],
  DryRun: ["The controller is in a dry run", "It makes no steel. Have it started with its real machine."],
  InDoubt: ["Pieces are in doubt", "Look at each piece, and say whether it is good."],
  WrongCoil: ["The job needs another coil", "Change the coil and enter its heat, or put other work first."],
  CannotMake: ["This machine cannot make the next item", "Move it to another machine, or cancel it."],
  OutOfTolerance: ["A piece is out of tolerance", "Enter a correction, or put other work first. Then reset and start."],
  EmergencyStop: [
    "Emergency stop",
    "Make sure that nobody is in danger. Release the button, clear the machine, reset and start.",
  ],
  MachineFault: ["The machine has a fault", "Remove the cause and clear the machine. Then reset and start."],
  Aborted: ["The job was aborted", "Clear the machine, reset and start."],
  JobRefused: ["The controller has refused the job", "Have the plant file and the controller's description checked."],
  StationFault: [
    "The station cannot go on",
    "Call for service: its disk may be full. The machine then goes on by itself.",
  ],
};
