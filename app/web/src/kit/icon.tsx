// Strokes on a grid of 24.
const PATHS = {
  plant: "M4 4h7v7H4zM13 4h7v7h-7zM4 13h7v7H4zM13 13h7v7h-7z",
  bar: "M11 10 6 5h12a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V8l4 4",
  mesh: "M3 7h18M3 12h18M3 17h18M7 3v18M12 3v18M17 3v18",
  girder: "M2 7h20M2 17h20M3 17 7.5 7 12 17l4.5-10L21 17",
  part: "M2 7h16l4 4v6H2zM6 12h.1M10 12h.1M16 13h.1",
  queue: "M9 6h11M9 12h11M9 18h11M4 6h.5M4 12h.5M4 18h.5",
  order: "M6 3h8l5 5v13H6zM13 3v6h6M9 13h7M9 17h7",
  pencil: "m4 20 1-5L16 4l4 4L9 19zM14 6l4 4",
  stock: "m3 8 9-4 9 4-9 4zM3 12l9 4 9-4M3 16l9 4 9-4",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 21 21",
  zoom: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 21 21M8 10.5h5M10.5 8v5",
  play: "M7 4v16l13-8z",
  ahead: "M3 6v12l9-6zM12 6v12l9-6z",
  hold: "M6 4h4v16H6zM14 4h4v16h-4z",
  turn: "M20 12a8 8 0 1 1-2.5-5.8L20 9M20 4v5h-5",
  whole: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  ruler: "m3 16 13-13 5 5L8 21zM7 12l2 2M10 9l2 2M13 6l2 2",
  bin: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5",
  coil: "M12 3a9 9 0 1 0 0 18h9M12 3a9 9 0 0 1 5 16.5M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8",
  tag: "M3 4h9l9 9-8 8L3 11zM8 8.5h.1",
  load: "M12 16V4M7 9l5-5 5 5M4 16v4h16v-4",
  save: "M12 4v12M7 11l5 5 5-5M4 16v4h16v-4",
  up: "m5 15 7-7 7 7",
  down: "m5 9 7 7 7-7",
  first: "m5 17 7-7 7 7M5 5h14",
  last: "m5 7 7 7 7-7M5 19h14",
  move: "M4 12h16M14 6l6 6-6 6",
  check: "m4 13 5 5L20 7",
  close: "M5 5l14 14M19 5 5 19",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  warning: "M12 3 2 20h20zM12 10v4M12 17h.1",
  user: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4 21a8 7 0 0 1 16 0",
  keys: "M2 6h20v12H2zM6 10h.1M10 10h.1M14 10h.1M18 10h.1M7 14h10",
  erase: "M9 5h12v14H9l-7-7zM12 9l6 6M18 9l-6 6",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
