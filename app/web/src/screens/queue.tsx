import { useState } from "preact/hooks";
import { AheadDialog } from "../dialogs/ahead";
import { ItemDialog } from "../dialogs/item";
import { MoveDialog } from "../dialogs/move";
import { TickOff } from "../dialogs/pieces";
import { Action, Button } from "../kit/button";
import { openDialog } from "../kit/dialog";
import { Problem, tell } from "../kit/notices";
import { Chip, Empty, markOf, Meter, Pager, Scroller, Sketch, usePages } from "../kit/parts";
import { machinePath, post } from "../station/calls";
import { useData, wallSeconds } from "../station/data";
import { go } from "../station/place";
import type { Machine, Queue, QueuedWork } from "../station/types";
import { HOLDS, ITEM_STATES } from "../words/codes";
import { clock, duration, joined, t } from "../words/words";
import { LoadButton } from "../dialogs/intake";
import { queueText } from "./plant";

interface Props {
  machine: Machine;
  machines: Machine[];
}

// A time of day is only true while the machine runs.
function when(machine: Machine, seconds: number): string {
  const wall_s = wallSeconds(machine, seconds);
  const runs = machine.state === "Execute" && machine.override_percent > 0;
  return runs ? clock(Date.now() + 1000 * wall_s) : t("after {0}", duration(wall_s));
}

function Row({
  machine,
  work,
  isChosen,
  choose,
}: {
  machine: Machine;
  work: QueuedWork;
  isChosen: boolean;
  choose: () => void;
}) {
  return (
    <Button
      look={machine.current?.work_id === work.work_id ? "row active" : "row"}
      isChosen={isChosen}
      onPress={choose}
    >
      <Sketch itemId={work.item_id} kind={work.kind} />
      <span class="names">
        <b>{markOf(work)}</b>
        <small>{joined(work.material, work.element, work.order_name)}</small>
      </span>
      <span class="progress">
        {t("{0} of {1}", work.done, work.wanted)}
        <Meter done={work.done} all={work.wanted} />
      </span>
      <span class="times">
        <b>{duration(wallSeconds(machine, work.remaining_s))}</b>
        {work.fault ? (
          <Chip labels={ITEM_STATES} code="bad" />
        ) : work.hold ? (
          <Chip labels={HOLDS} code={work.hold} />
        ) : (
          work.ends_in_s !== undefined && <small>{t("done {0}", when(machine, work.ends_in_s))}</small>
        )}
      </span>
    </Button>
  );
}

interface ChosenProps extends Props {
  work: QueuedWork;
  rows: QueuedWork[];
  // The first row is chosen without a tap, and has to stay so when it moves.
  keep: () => void;
}

function Chosen({ machine, machines, work, rows, keep }: ChosenProps) {
  const [before, after] = [rows[rows.indexOf(work) - 1], rows[rows.indexOf(work) + 1]];
  const place = (where: object) => {
    keep();
    return post(`/api/work/${work.work_id}/place`, where);
  };
  return (
    <div class="card">
      <h2>{markOf(work)}</h2>
      {work.fault && <p class="note bad">{work.fault}</p>}
      {work.hold === "not_released" && (
        <Action icon="check" look="primary" onPress={() => post(`/api/orders/${work.order_id}/release`)}>
          {t("Release order")}
        </Action>
      )}
      {machine.kind === "workbench" && !work.hold && <TickOff work={work} />}
      <div class="buttons">
        <Action icon="first" label={t("To the front")} onPress={() => place({ to: "front" })} />
        <Action icon="up" label={t("Earlier")} disabled={!before} onPress={() => place({ before: before?.work_id })} />
        <Action icon="down" label={t("Later")} disabled={!after} onPress={() => place({ after: after?.work_id })} />
        <Action icon="last" label={t("To the end")} onPress={() => place({ to: "end" })} />
      </div>
      <div class="buttons">
        <Button onPress={() => openDialog(<ItemDialog itemId={work.item_id} />)}>{t("Drawing")}</Button>
        <Button disabled={machine.kind === "workbench"} onPress={() => openDialog(<AheadDialog work={work} />)}>
          {t("Play ahead")}
        </Button>
      </div>
      <div class="buttons">
        <Button onPress={() => go("orders", work.order_id)}>{t("Order")}</Button>
        <Action onPress={() => openDialog(<MoveDialog from={machine} machines={machines} work={work} />)}>
          {t("Move")}
        </Action>
      </div>
    </div>
  );
}

function Elements({ machine, queue }: { machine: Machine; queue: Queue }) {
  const nameOf = ({ order_id, element }: Queue["elements"][number]): string =>
    element ? element : (queue.work.find((work) => work.order_id === order_id)?.order_name ?? "");
  return (
    <div class="card fill">
      <h3>{t("All steel of an element is done")}</h3>
      <Scroller>
        {queue.elements.map((each) => (
          <p class="line" key={`${each.order_id} ${each.element}`}>
            <span>{nameOf(each)}</span>
            <b>{each.complete_in_s === undefined ? t("waiting") : when(machine, each.complete_in_s)}</b>
          </p>
        ))}
      </Scroller>
    </div>
  );
}

export function QueueScreen({ machine, machines }: Props) {
  const pages = usePages(machine.name);
  const path = machinePath(machine.name, `queue?limit=30${pages.cursor === undefined ? "" : `&after=${pages.cursor}`}`);
  const { data: queue, error } = useData<Queue>(path, ["queue", "pieces", "machines", "plant"]);
  const [chosenId, choose] = useState<number>();
  const rows = queue?.work ?? [];
  const chosen = rows.find(({ work_id }) => work_id === chosenId) ?? (chosenId === undefined ? rows[0] : undefined);
  const tidy = async (): Promise<void> => {
    const answer = await post<{ changes_before: number; changes_after: number }>(machinePath(machine.name, "tidy"));
    tell(t("Changeovers: {0} before, {1} now.", answer.changes_before, answer.changes_after));
  };
  return (
    <>
      <section class="column">
        <header class="line">
          <h1>
            {t("Queue")} <small>{queueText(machine)}</small>
          </h1>
          <Action disabled={rows.length < 2} onPress={tidy}>
            {t("Fewer changeovers")}
          </Action>
          <LoadButton />
        </header>
        <Problem error={error} />
        <Scroller>
          {rows.map((work) => (
            <Row
              key={work.work_id}
              machine={machine}
              work={work}
              isChosen={work === chosen}
              choose={() => choose(work.work_id)}
            />
          ))}
          {queue && rows.length === 0 && (
            <Empty>{t("Nothing is queued. Load a file, drop one here, or scan a tag.")}</Empty>
          )}
          <Pager pages={pages} next={queue?.next_after} />
        </Scroller>
      </section>
      {queue && rows.length > 0 && (
        <aside class="column">
          {chosen && (
            <Chosen
              machine={machine}
              machines={machines}
              work={chosen}
              rows={rows}
              keep={() => choose(chosen.work_id)}
            />
          )}
          <Elements machine={machine} queue={queue} />
        </aside>
      )}
    </>
  );
}
