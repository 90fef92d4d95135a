import { useEffect, useState } from "preact/hooks";
import { Button, Choice } from "../kit/button";
import { Dialog } from "../kit/dialog";
import { Problem } from "../kit/notices";
import { Empty, markOf, Meter } from "../kit/parts";
import type { Shape } from "../piece/shape";
import { Viewer, type Moment } from "../piece/viewer";
import { factsOf } from "../screens/machine";
import { useData } from "../station/data";
import type { Work } from "../station/types";
import { duration, number, t } from "../words/words";

const FRAME_MS = 80;

interface Played {
  seconds: number;
  whole: boolean;
  steps: [at_s: number, operation: number, pieces_done: number][];
  pieces: number;
  out_of_tolerance: number;
  deviation_mm?: number;
  tolerance_mm: number;
  defects: string[];
  fault?: string;
}

function momentAt({ steps, seconds }: Played, at_s: number, stage: number): Moment | undefined {
  if (at_s >= seconds) return undefined;
  const index = steps.findLastIndex(([begins_s]) => begins_s <= at_s);
  const [begins_s, operation] = steps[index] ?? [0, -1];
  const ends_s = steps[index + 1]?.[0] ?? seconds;
  return { stage, operation: operation < 0 ? undefined : operation, share: (at_s - begins_s) / (ends_s - begins_s) };
}

function Verdict({ played }: { played: Played }) {
  const { fault, defects, deviation_mm = 0, tolerance_mm } = played;
  if (!played.whole) return <p class="note warn">{t("The job is too long to play to its end.")}</p>;
  const isGood = !fault && played.out_of_tolerance === 0 && played.pieces > 0;
  return (
    <p class={isGood ? "note good" : "note bad"}>
      <b>{isGood ? t("Within tolerance") : fault ? t("The machine has a fault") : t("Out of tolerance")}</b>{" "}
      {t("Off by {0} mm; {1} mm is allowed.", number(deviation_mm, 2), number(tolerance_mm, 2))}
      <small lang="en">{[fault, ...defects].filter(Boolean).join("; ")}</small>
    </p>
  );
}

function Player({ work, shape, played }: { work: Work; shape: Shape; played: Played }) {
  const [at_s, setAt] = useState(0);
  const [isPlaying, setPlaying] = useState(true);
  const [pace, setPace] = useState(played.seconds > 300 ? 30 : played.seconds > 30 ? 5 : 1);
  const runs = isPlaying && at_s < played.seconds;
  useEffect(() => {
    if (!runs) return undefined;
    let last_ms = performance.now();
    const timer = setInterval(() => {
      const passed_s = (performance.now() - last_ms) / 1000;
      last_ms = performance.now();
      setAt((before) => Math.min(played.seconds, before + pace * passed_s));
    }, FRAME_MS);
    return () => clearInterval(timer);
  }, [runs, pace]);
  const toggle = (): void => {
    if (at_s >= played.seconds) setAt(0);
    setPlaying(!runs);
  };
  // To just before the end of the step that comes next.
  const step = (): void => {
    setPlaying(false);
    setAt((played.steps.find(([begins_s]) => begins_s > at_s + 0.002)?.[0] ?? played.seconds + 0.001) - 0.001);
  };
  return (
    <>
      <Viewer itemId={work.item_id} shape={shape} moment={momentAt(played, at_s, work.stage)}>
        <span class="simulated">{t("Simulation")}</span>
        <p>{factsOf(shape, work.material)}</p>
      </Viewer>
      <div class="line player">
        <Button icon={runs ? "hold" : "play"} look="primary" label={runs ? t("Pause") : t("Play")} onPress={toggle} />
        <Button icon="move" label={t("Next step")} disabled={at_s >= played.seconds} onPress={step} />
        <Choice
          value={pace}
          onChange={setPace}
          choices={[0.25, 1, 5, 30].map((each) => [each, `×${number(each, 2)}`])}
        />
        <span class="progress">
          {t("{0} of {1}", duration(at_s), duration(played.seconds))}
          <Meter done={at_s} all={played.seconds} />
        </span>
        <Verdict played={played} />
      </div>
    </>
  );
}

export function AheadDialog({ work }: { work: Work }) {
  const shape = useData<Shape>(`/api/items/${work.item_id}/shape`);
  const played = useData<Played>(`/api/work/${work.work_id}/ahead`);
  const error = shape.error ?? played.error;
  return (
    <Dialog title={`${t("Play ahead")}: ${markOf(work)}`} size="full">
      <Problem error={error} />
      {shape.data && played.data ? (
        <Player work={work} shape={shape.data} played={played.data} />
      ) : (
        !error && <Empty>{t("Simulating …")}</Empty>
      )}
    </Dialog>
  );
}
