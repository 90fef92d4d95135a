import { useState } from "preact/hooks";
import { Action, Choice } from "../kit/button";
import { Dialog, useClose } from "../kit/dialog";
import { TextField } from "../kit/fields";
import { tell } from "../kit/notices";
import { Scroller } from "../kit/parts";
import { machinePath, post } from "../station/calls";
import { useData } from "../station/data";
import type { Machine } from "../station/types";
import { joined, t } from "../words/words";

// A machine that takes bars or plates has a bundle in the place of a coil.
export function CoilDialog({ name }: { name: string }) {
  const close = useClose();
  const machine = useData<Machine>(`/api/machines/${encodeURIComponent(name)}`, ["machines"]).data;
  const [typed, setMaterial] = useState<string>();
  const [coil, setCoil] = useState("");
  const [heat, setHeat] = useState("");
  const [beside, setBeside] = useState(false);
  if (!machine) return null;
  const { needs = [], coils = [], uses_coils } = machine;
  const material = typed ?? needs.find((each) => !coils.some((loaded) => loaded.material === each)) ?? needs[0] ?? "";
  const isRunning = machine.state === "Execute" || machine.state === "Holding";
  const load = async (): Promise<void> => {
    await post(machinePath(name, "coil"), { material: material.trim(), coil: coil.trim(), heat: heat.trim(), beside });
    tell(t("Loaded: {0}", joined(material, heat)));
    close();
  };
  const action = (
    <Action look="primary" disabled={isRunning || !material.trim() || !heat.trim() || !coil.trim()} onPress={load}>
      {t("It is loaded")}
    </Action>
  );
  return (
    <Dialog title={uses_coils ? t("Change coil") : t("Change material")} size="wide" actions={action}>
      {isRunning && <p class="note warn">{t("Hold the machine first.")}</p>}
      <div class="beside">
        <div class="column">
          {needs.length > 1 && (
            <Choice value={material} onChange={setMaterial} choices={needs.map((each) => [each, each])} />
          )}
          <TextField label={t("Material")} value={material} onChange={setMaterial} />
          <TextField label={uses_coils ? t("Coil number") : t("Bundle number")} value={coil} onChange={setCoil} />
          <TextField label={t("Heat")} value={heat} onChange={setHeat} />
          {uses_coils && coils.some((each) => each.material === material) && (
            <Choice
              value={beside}
              onChange={setBeside}
              choices={[
                [false, t("Replaces it")],
                [true, t("In addition")],
              ]}
            />
          )}
        </div>
        <aside class="column">
          <h3>{t("In the machine")}</h3>
          <Scroller>
            {coils.map((each) => (
              <div class="row" key={`${each.material} ${each.coil}`}>
                <span class="names">
                  <b>{each.material}</b>
                  <small>{joined(each.coil, each.heat)}</small>
                </span>
                <Action
                  icon="close"
                  label={t("Unload")}
                  disabled={isRunning}
                  onPress={() => post(machinePath(name, "unload"), { material: each.material })}
                />
              </div>
            ))}
            {coils.length === 0 && <p class="muted">{t("Nothing has been entered.")}</p>}
          </Scroller>
        </aside>
      </div>
    </Dialog>
  );
}
