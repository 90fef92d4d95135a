import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Button } from "../kit/button";
import { number, t, type Phrase } from "../words/words";
import { formerOf } from "./form";
import { Making } from "./progress";
import type { Operation, Shape } from "./shape";
import { Stage } from "./stage";

// Where a machine is within one piece.
export interface Moment {
  stage: number;
  operation?: number;
  share: number;
}

const OPERATIONS: Record<string, Phrase> = {
  feed: "Feed",
  bend: "Bend",
  roll: "Roll",
  rotate: "Rotate",
  cut: "Cut",
  weld: "Weld",
  saw: "Saw",
  drill: "Drill",
  punch: "Punch",
  tap: "Tap",
  countersink: "Countersink",
  burn: "Burn",
  mark: "Scribe",
  fold: "Fold",
};

function describe({ op, angle_deg, diameter_mm, length_mm, text = "" }: Operation): string {
  const phrase = OPERATIONS[op];
  const name = phrase ? t(phrase) : op;
  if (angle_deg !== undefined) return `${name} ${number(angle_deg, 1)}°`;
  if (diameter_mm !== undefined) return `${name} Ø${number(diameter_mm, 1)}`;
  return length_mm === undefined ? `${name} ${text}` : `${name} ${number(length_mm)} mm`;
}

export function Drawing({ itemId }: { itemId: number }) {
  const [missing, setMissing] = useState<number>();
  const [closer, setCloser] = useState<{ scale: string; transformOrigin: string }>();
  if (missing === itemId) return <p class="drawing empty">{t("There is no drawing of this item.")}</p>;
  // A tap enlarges that place, and the next shows all again.
  const enlarge = ({ offsetX, offsetY }: MouseEvent): void =>
    setCloser(closer ? undefined : { scale: "2.5", transformOrigin: `${offsetX}px ${offsetY}px` });
  return (
    <img
      class="drawing"
      style={closer}
      src={`/api/items/${itemId}/drawing`}
      alt={t("Drawing")}
      draggable={false}
      onClick={enlarge}
      onError={() => setMissing(itemId)}
    />
  );
}

interface Props {
  itemId: number;
  shape: Shape;
  // Without one, the piece is shown finished.
  moment?: Moment;
  startsAsDrawing?: boolean;
  children?: ComponentChildren;
}

// The piece in space, or its drawing where it has no model or the browser no WebGL.
export function Viewer({ itemId, shape, moment, startsAsDrawing = false, children }: Props) {
  const making = useMemo(() => new Making(shape), [shape]);
  const former = useMemo(() => formerOf(shape, making), [shape, making]);
  const holder = useRef<HTMLDivElement>(null);
  const [stage, setStage] = useState<Stage>();
  const [lacksWebGl, setLacksWebGl] = useState(false);
  const [wantsDrawing, setWantsDrawing] = useState(startsAsDrawing);
  const hasSpace = former !== undefined && !lacksWebGl;
  const isInSpace = hasSpace && !wantsDrawing;

  useLayoutEffect(() => {
    if (!isInSpace || !holder.current) return undefined;
    const taken = Stage.take(holder.current);
    setStage(taken);
    setLacksWebGl(!taken);
    return () => {
      taken?.giveBack();
      setStage(undefined);
    };
  }, [isInSpace]);

  const { first, count } = making.span(moment?.stage ?? 0);
  const end = moment ? first + count : making.ranks.length;
  // Wire from a coil runs out of the picture, but a bar that is cut first is seen whole.
  const start = moment && (shape.kind !== "bar" || making.ranks.at(-1) === 0) ? first : end;
  const progress = moment ? making.progressAt(moment.stage, moment.operation, moment.share) : end;
  useLayoutEffect(() => {
    if (former) stage?.setPiece(former, making, [start, end]);
  }, [stage, former, making, start, end]);
  useLayoutEffect(() => stage?.setProgress(progress), [stage, former, progress]);

  const last = useRef({ x: 0, y: 0 });
  const drag = (event: PointerEvent): void => {
    const { x, y } = last.current;
    last.current = { x: event.clientX, y: event.clientY };
    if (event.type === "pointermove" && event.buttons !== 0)
      stage?.turn((x - event.clientX) / 3, (event.clientY - y) / 3);
  };
  const operation = moment?.operation === undefined ? undefined : shape.operations[first + moment.operation];
  return (
    <div class={isInSpace ? "viewer dark" : "viewer"}>
      {isInSpace ? (
        <div class="canvas" ref={holder} onPointerDown={drag} onPointerMove={drag} />
      ) : (
        <Drawing key={itemId} itemId={itemId} />
      )}
      <div class="caption">{children}</div>
      {moment && (
        <p class="step">
          <b>{operation ? describe(operation) : t("Between pieces")}</b>
          {operation && t("Step {0} of {1}", Math.floor(progress) - first + 1, count)}
        </p>
      )}
      <div class="views">
        {isInSpace && (
          <>
            <Button icon="turn" label={t("Turn")} onPress={() => stage?.turn(45)} />
            <Button icon="zoom" label={t("Closer")} onPress={() => stage?.turn(0, 0, 2)} />
            <Button icon="whole" label={t("Show all")} onPress={() => stage?.goHome()} />
          </>
        )}
        {hasSpace && <Button onPress={() => setWantsDrawing(isInSpace)}>{isInSpace ? "2D" : "3D"}</Button>}
      </div>
    </div>
  );
}
