import { TickOff } from "../dialogs/pieces";
import { Action } from "../kit/button";
import { confirmFirst } from "../kit/dialog";
import { askNumber } from "../kit/fields";
import { complain } from "../kit/notices";
import { markOf, Meter, Sketch } from "../kit/parts";
import { machinePath, post } from "../station/calls";
import type { Machine, QueuedWork, Work } from "../station/types";
import { MACHINE_STATES } from "../words/codes";
import { joined, number, t } from "../words/words";
import { Hold } from "./hold";
import { queueText } from "./plant";

function Override({ machine }: { machine: Machine }) {
  const percent = machine.override_percent;
  const set = (wanted: number) =>
    post(machinePath(machine.name, "override"), { percent: Math.min(100, Math.max(0, wanted)) });
  const label = t("Speed");
  return (
    <div class="override">
      <Action icon="minus" label={t("Slower")} disabled={percent <= 0} onPress={() => set(percent - 10)} />
      <Action
        look={percent < 100 ? "field slow" : "field"}
        onPress={() =>
          askNumber({
            label,
            value: percent,
            unit: "%",
            most: 100,
            onChange: (typed) => void set(typed).catch(complain),
          })
        }
      >
        <span>{label}</span>
        <b>{percent} %</b>
      </Action>
      <Action icon="plus" label={t("Faster")} disabled={percent >= 100} onPress={() => set(percent + 10)} />
    </div>
  );
}

// Start and Hold each keep their place, so that a tap which bounces never undoes a hold.
function Commands({ machine }: { machine: Machine }) {
  const allows = (command: string): boolean => machine.commands.includes(command);
  const give = (command: string, body?: object) => post(machinePath(machine.name, command), body);
  const go = allows("resume") ? "resume" : "start";
  const abort = (): void =>
    confirmFirst({
      title: t("Abort"),
      text: t(
        "The machine stops at once, and a piece that is under way is lost. To pause, use Hold. This is no emergency stop.",
      ),
      act: () => give("abort"),
    });
  return (
    <>
      <div class="buttons large">
        <Action icon="play" look="go" disabled={!allows(go)} onPress={() => give(go)}>
          {go === "resume" ? t("Resume") : t("Start")}
        </Action>
        <Hold machine={machine} />
      </div>
      <Action disabled={!allows(go)} onPress={() => give(go, { first_piece: true })}>
        {t("One piece, then hold")}
      </Action>
      <Override machine={machine} />
      <div class="buttons">
        <Action
          look={machine.state === "Aborted" ? "primary" : ""}
          disabled={!allows("reset")}
          onPress={() => give("reset")}
        >
          {t("Reset")}
        </Action>
        <Action look="careful" disabled={!allows("abort")} onPress={abort}>
          {t("Abort")}
        </Action>
      </div>
    </>
  );
}

export function Controls({ machine, work, coming }: { machine: Machine; work?: Work; coming?: QueuedWork }) {
  const state = MACHINE_STATES[machine.state];
  return (
    <aside class="column">
      <div class="card count">
        <h2 class={`state ${state?.[1] ?? ""}`}>{state ? t(state[0]) : machine.state}</h2>
        <p class="figures">
          <b>{work ? number(work.done) : "–"}</b> {work && t("of {0}", work.wanted)}
        </p>
        <Meter done={work?.done ?? 0} all={work?.wanted ?? 0} />
      </div>
      {machine.kind === "workbench" ? work && <TickOff work={work} /> : <Commands machine={machine} />}
      <span class="gap" />
      <a class="card coming" href="#queue">
        {coming && (
          <span class="line">
            <Sketch itemId={coming.item_id} kind={coming.kind} />
            <span class="names">
              <small>{t("After that")}</small>
              <b>{markOf(coming)}</b>
              <small>{joined(t("{0} pcs", coming.wanted - coming.done), coming.material)}</small>
            </span>
          </span>
        )}
        <small>
          {t("Queue")}: {queueText(machine)}
        </small>
      </a>
    </aside>
  );
}
