import { Button } from "../kit/button";
import { complain, dismiss, tell } from "../kit/notices";
import { useStore } from "../kit/store";
import { machinePath, mayOperate, post, Refusal, session } from "../station/calls";
import { makeWay } from "../station/data";
import type { Machine } from "../station/types";
import { t } from "../words/words";

const CONFIRMED_WITHIN_MS = 3000;

async function hold(name: string): Promise<void> {
  const warn = (): void => tell(t("The hold is not confirmed. Stop the machine at its own controls."), "bad");
  const timer = setTimeout(warn, CONFIRMED_WITHIN_MS);
  dismiss();
  makeWay();
  try {
    await post(machinePath(name, "hold"));
    dismiss();
  } catch (error) {
    if (error instanceof Refusal && error.code === "NoAnswer") warn();
    else complain(error);
  } finally {
    clearTimeout(timer);
  }
}

// What the page knows may be out of date. So no state, lost connection or open request turns this button off.
export function Hold({ machine }: { machine: Machine }) {
  return (
    <Button
      icon="hold"
      look={machine.commands.includes("hold") ? "hold" : "hold needless"}
      disabled={!mayOperate(useStore(session))}
      onPress={() => void hold(machine.name)}
    >
      {t("Hold")}
    </Button>
  );
}
