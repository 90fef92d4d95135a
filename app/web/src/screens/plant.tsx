import { Button } from "../kit/button";
import { Chip, markOf, Meter, Scroller } from "../kit/parts";
import { wallSeconds } from "../station/data";
import { go, ownMachine, place } from "../station/place";
import type { Machine } from "../station/types";
import { ALARMS, MACHINE_KINDS, MACHINE_STATES } from "../words/codes";
import { byCode, duration, joined, t } from "../words/words";

export function queueText(machine: Machine): string {
  const { pieces, remaining_s, held_pieces } = machine.queue;
  const text = joined(
    pieces > 0 && t("{0} pcs", pieces),
    pieces > 0 && duration(wallSeconds(machine, remaining_s)),
    held_pieces > 0 && t("{0} not released", held_pieces),
  );
  return text || t("Nothing queued");
}

function Tile({ machine }: { machine: Machine }) {
  const { name, alarm, current } = machine;
  const title = alarm && ALARMS[alarm.code]?.[0];
  return (
    <Button
      look={alarm ? "tile alarmed" : "tile"}
      isChosen={name === ownMachine.value}
      onPress={() => go(place.value.screen === "queue" ? "queue" : "machine", name)}
    >
      <span class="line">
        <b>{name}</b>
        <Chip labels={MACHINE_STATES} code={machine.state} />
      </span>
      <small>{joined(byCode(MACHINE_KINDS, machine.kind), machine.simulated && t("simulated"))}</small>
      <span class="gap" />
      {alarm ? (
        <span class="reason">{title ? t(title) : alarm.message}</span>
      ) : (
        current && (
          <>
            <span class="line">
              <span>{markOf(current)}</span>
              <span>{t("{0} of {1}", current.done, current.wanted)}</span>
            </span>
            <Meter done={current.done} all={current.wanted} />
          </>
        )
      )}
      <small>{queueText(machine)}</small>
    </Button>
  );
}

export function PlantScreen({ machines }: { machines: Machine[] }) {
  return (
    <section class="column">
      <h1>{t("Choose a machine")}</h1>
      <Scroller>
        <div class="tiles">
          {machines.map((machine) => (
            <Tile key={machine.name} machine={machine} />
          ))}
        </div>
      </Scroller>
    </section>
  );
}
