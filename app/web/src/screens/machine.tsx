import { AheadDialog } from "../dialogs/ahead";
import { CheckDialog } from "../dialogs/check";
import { CoilDialog } from "../dialogs/coil";
import { MoveDialog } from "../dialogs/move";
import { DoubtsDialog, ScrapDialog } from "../dialogs/pieces";
import { TagsDialog } from "../dialogs/tags";
import { Action, Button } from "../kit/button";
import { openDialog } from "../kit/dialog";
import { Icon } from "../kit/icon";
import { Problem } from "../kit/notices";
import { markOf } from "../kit/parts";
import type { Shape } from "../piece/shape";
import { Viewer } from "../piece/viewer";
import { machinePath } from "../station/calls";
import { useData } from "../station/data";
import { go } from "../station/place";
import type { Blank, Machine, Piece, Queue } from "../station/types";
import { ALARMS } from "../words/codes";
import { joined, number, t } from "../words/words";
import { Controls } from "./controls";

interface Props {
  machine: Machine;
  machines: Machine[];
}

const MAKES_PARTS = ["beam-line", "plate-table", "press-brake"];
const MOVES_WORK = ["Offline", "LinkLost", "OtherMachine", "MachineFault", "CannotMake", "JobRefused"];

function Alarm({ machine, machines }: Props) {
  const hasDoubts = (machine.doubts ?? []).length > 0;
  const alarm = machine.alarm ?? (hasDoubts ? { code: "InDoubt", message: "", remedy: "" } : undefined);
  if (!alarm) return null;
  const [title, remedy] = ALARMS[alarm.code] ?? [];
  return (
    <div class="alarm" role="alert">
      <Icon name="warning" />
      <p>
        <b>{title ? t(title) : alarm.code}</b>
        {remedy ? t(remedy) : alarm.remedy}
        <small lang="en">{alarm.message}</small>
      </p>
      {hasDoubts ? (
        <Action onPress={() => openDialog(<DoubtsDialog name={machine.name} />)}>{t("Judge pieces")}</Action>
      ) : alarm.code === "WrongCoil" ? (
        <Action onPress={() => openDialog(<CoilDialog name={machine.name} />)}>{t("Change coil")}</Action>
      ) : alarm.code === "CannotMake" && machine.kind !== "gone" ? (
        // One item is at fault, and the queue marks it.
        <Button onPress={() => go("queue")}>{t("Queue")}</Button>
      ) : (
        MOVES_WORK.includes(alarm.code) && (
          <Action onPress={() => openDialog(<MoveDialog from={machine} machines={machines} />)}>
            {t("Move work")}
          </Action>
        )
      )}
    </div>
  );
}

export function factsOf(shape: Shape, material?: string): string {
  const { element, length_mm, weight_kg, diameter_mm, profile, grade } = shape;
  const size = diameter_mm === undefined ? profile : `Ø${number(diameter_mm, 1)}`;
  return joined(
    size === undefined ? material : `${size} ${grade}`,
    length_mm !== undefined && length_mm > 0 && `${number(length_mm)} mm`,
    weight_kg !== undefined && `${number(weight_kg, weight_kg < 10 ? 2 : 1)} kg`,
    element,
  );
}

function blankText({ count, length_mm, width_mm, name, heat }: Blank): string {
  const size = width_mm ? `${number(length_mm)} × ${number(width_mm)}` : number(length_mm);
  return joined(t("From stock: {0} of {1} mm", count, size), name, heat && `${t("Heat")} ${heat}`);
}

export function MachineScreen({ machine, machines }: Props) {
  const { name, current } = machine;
  const queue = useData<Queue>(machinePath(name, "queue?limit=4"), ["queue", "pieces", "plant"]).data;
  const last = useData<Piece[]>(machinePath(name, "pieces?limit=1"), ["pieces"]).data?.[0];
  const ready = queue?.work.filter(({ hold, fault }) => hold === undefined && fault === undefined);
  const next = ready?.[0];
  const work = current ?? next;
  const shown = work ?? last;
  const { data: shape, error } = useData<Shape>(shown && `/api/items/${shown.item_id}/shape`, ["plant"]);
  // A machine that stands between two pieces shows a whole one.
  const isForming = current && (current.operation !== undefined || machine.state === "Execute");
  const moment = isForming ? { ...current, share: current.operation_share ?? 0 } : undefined;
  const tagged = last ?? work;
  return (
    <>
      <section class="column">
        <Alarm machine={machine} machines={machines} />
        {shown && shape ? (
          <Viewer itemId={shown.item_id} shape={shape} moment={moment}>
            <small>{current ? t("In the machine") : next ? t("Next") : t("Last made")}</small>
            <h1>{markOf(shown)}</h1>
            <p>{factsOf(shape, work?.material)}</p>
            {current?.stock && <small>{blankText(current.stock)}</small>}
          </Viewer>
        ) : (
          <div class="viewer dark blank">
            <Problem error={error} />
            {queue && !shown && (
              <>
                <h1>{t("Nothing is released for this machine")}</h1>
                <Button look="primary" onPress={() => go("orders")}>
                  {t("Load or release an order")}
                </Button>
              </>
            )}
          </div>
        )}
        <div class="tools">
          {machine.takes_corrections && (
            <Action
              icon="ruler"
              disabled={!last}
              onPress={() => last && openDialog(<CheckDialog machine={machine} piece={last} />)}
            >
              {t("Check piece")}
            </Action>
          )}
          <Action icon="bin" disabled={!last} onPress={() => openDialog(<ScrapDialog name={name} />)}>
            {t("Scrap")}
          </Action>
          <Action icon="coil" onPress={() => openDialog(<CoilDialog name={name} />)}>
            {machine.uses_coils ? t("Coil") : t("Heat")}
          </Action>
          {!MAKES_PARTS.includes(machine.kind) && (
            <Button
              icon="tag"
              disabled={!tagged}
              onPress={() => tagged && openDialog(<TagsDialog path={`/api/items/${tagged.item_id}/tags`} />)}
            >
              {t("Tags")}
            </Button>
          )}
          {machine.kind !== "workbench" && (
            <Button icon="ahead" disabled={!work} onPress={() => work && openDialog(<AheadDialog work={work} />)}>
              {t("Play ahead")}
            </Button>
          )}
        </div>
      </section>
      <Controls machine={machine} work={work} coming={ready?.find((each) => each.work_id !== work?.work_id)} />
    </>
  );
}
