import { useState } from "preact/hooks";
import { Action, Choice } from "../kit/button";
import { Dialog, useClose } from "../kit/dialog";
import { tell } from "../kit/notices";
import { Chip, Empty, markOf, Scroller } from "../kit/parts";
import { queueText } from "../screens/plant";
import { machinePath, post } from "../station/calls";
import type { Machine, Work } from "../station/types";
import { MACHINE_KINDS, MACHINE_STATES } from "../words/codes";
import { joined, t } from "../words/words";

// Kinds that can take over from each other, besides a workbench. A machine that has left the plant has no kind.
const KINDRED = [
  ["stirrup-bender", "bar-bender"],
  ["beam-line", "plate-table"],
];

const mayTakeOver = (from: string, to: string): boolean =>
  !(from in MACHINE_KINDS) ||
  from === to ||
  from === "workbench" ||
  to === "workbench" ||
  KINDRED.some((kinds) => kinds.includes(from) && kinds.includes(to));

export function MoveDialog({ from, machines, work }: { from: Machine; machines: Machine[]; work?: Work }) {
  const close = useClose();
  const [movesAll, setMovesAll] = useState(work === undefined);
  const others = machines.filter(({ name, kind }) => name !== from.name && mayTakeOver(from.kind, kind));
  const move = async (to: string): Promise<void> => {
    const body = { to, work_id: movesAll ? undefined : work?.work_id };
    const { moved, left, reasons } = await post<{ moved: number; left: number; reasons: { message: string }[] }>(
      machinePath(from.name, "move"),
      body,
    );
    tell(t("Items moved: {0}. Left here: {1}.", moved, left), left > 0 ? "warn" : "good", reasons[0]?.message);
    close();
  };
  return (
    <Dialog title={joined(t("Move work"), work && !movesAll && markOf(work))} size="wide">
      {work && (
        <Choice
          value={movesAll}
          onChange={setMovesAll}
          choices={[
            [false, t("This item")],
            [true, t("The whole queue")],
          ]}
        />
      )}
      <h3>{t("To which machine?")}</h3>
      <Scroller>
        {others.map((machine) => (
          <Action key={machine.name} look="row" onPress={() => move(machine.name)}>
            <span class="names">
              <b>{machine.name}</b>
              <small>{queueText(machine)}</small>
            </span>
            <Chip labels={MACHINE_STATES} code={machine.state} />
          </Action>
        ))}
        {others.length === 0 && <Empty>{t("The plant has no other machine for this work.")}</Empty>}
      </Scroller>
    </Dialog>
  );
}
