import { useState } from "preact/hooks";
import { Action, Choice } from "../kit/button";
import { confirmFirst, Dialog, useClose } from "../kit/dialog";
import { NumberField } from "../kit/fields";
import { Problem, tell } from "../kit/notices";
import { markOf } from "../kit/parts";
import { rememberedStore, useStore } from "../kit/store";
import type { Shape } from "../piece/shape";
import { Drawing } from "../piece/viewer";
import { machinePath, post, send } from "../station/calls";
import { useData } from "../station/data";
import type { Correction, Machine, Piece } from "../station/types";
import { joined, number, signed, t } from "../words/words";

// A protractor between the legs reads 180° less the bend. Near 90° the two look alike, and correct opposite ways.
const angleKind = rememberedStore("angle", "bend");

const textOf = ({ diameter_mm, coil, angle_deg, length_percent }: Correction): string =>
  joined(
    `Ø${number(diameter_mm, 1)}`,
    coil,
    `${t("Angle")} ${signed(angle_deg)}°`,
    `${t("Length")} ${signed(length_percent)} %`,
  );

function InForce({ machine, piece, diameter_mm }: { machine: Machine; piece: Piece; diameter_mm?: number }) {
  const path = machinePath(machine.name, "corrections");
  const loaded = machine.coils?.find(({ material }) => parseFloat(material) === diameter_mm);
  const correction = useData<(Correction & { set_ms: number })[]>(path, ["machines"], 2000).data?.find(
    (each) => each.diameter_mm === diameter_mm && each.coil === (loaded?.coil ?? ""),
  );
  if (!correction) return null;
  const forget = (): void => {
    const query = new URLSearchParams({ diameter_mm: String(correction.diameter_mm), coil: correction.coil });
    confirmFirst({
      title: t("Remove correction"),
      text: textOf(correction),
      act: () => send("DELETE", `${path}?${query.toString()}`),
    });
  };
  // Corrections add up, so a second measurement of the same piece would correct it twice.
  const isOlder = piece.made_ms <= correction.set_ms;
  return (
    <div class={isOlder ? "line note warn" : "line"}>
      <span class="names">
        <small class="wraps">
          {isOlder ? t("Corrected since this piece was made. Do not enter that again.") : t("Correction so far")}
        </small>
        <span class="wraps">{textOf(correction)}</span>
      </span>
      <Action icon="bin" label={t("Remove correction")} onPress={forget} />
    </div>
  );
}

// The first-piece check, of the piece that came off last.
export function CheckDialog({ machine, piece }: { machine: Machine; piece: Piece }) {
  const { name } = machine;
  const close = useClose();
  const { data: shape, error } = useData<Shape>(`/api/items/${piece.item_id}/shape`);
  const bends = (shape?.operations ?? []).filter(({ op }) => op === "bend");
  const angles = [...new Set(bends.map(({ angle_deg = 0 }) => Math.abs(angle_deg)))]
    .sort((a, b) => Math.abs(a - 90) - Math.abs(b - 90))
    .slice(0, 4);
  const [chosen_deg, choose] = useState<number>();
  const [measured_deg, setAngle] = useState<number>();
  const [leg_mm, setLeg] = useState<number>();
  const [measured_mm, setLength] = useState<number>();
  const kind = useStore(angleKind);
  const converted = (deg: number): number => (kind === "inside" ? 180 - deg : deg);
  const nominal_deg = chosen_deg ?? angles[0];
  // From a coil, the feed measures out each leg. A shear line measures the whole bar alone.
  const takesLeg = machine.uses_coils && bends.length > 0;
  const nominal_mm = leg_mm ?? (takesLeg ? shape?.longest_leg_mm : shape?.length_mm);
  const isWhole = (measured_deg ?? measured_mm) !== undefined && shape !== undefined;
  const correct = async (): Promise<void> => {
    const correction = await post<Correction>(machinePath(name, "corrections"), {
      work_id: piece.work_id,
      piece_id: piece.piece_id,
      ...(measured_deg !== undefined && {
        nominal_angle_deg: nominal_deg,
        measured_angle_deg: converted(measured_deg),
      }),
      ...(measured_mm !== undefined && { nominal_length_mm: nominal_mm, measured_length_mm: measured_mm }),
    });
    tell(t("Corrected: {0}", textOf(correction)));
    close();
  };
  const length = { unit: "mm", least: 1, most: 30_000, decimals: 1 };
  return (
    <Dialog
      title={`${t("Check piece")}: ${markOf(piece)}`}
      size="full"
      actions={
        <Action look="primary" disabled={!isWhole} onPress={correct}>
          {t("Apply correction")}
        </Action>
      }
    >
      <Problem error={error} />
      <div class="beside">
        <div class="viewer">
          <Drawing itemId={piece.item_id} />
        </div>
        <aside class="column broad">
          {nominal_deg !== undefined && (
            <>
              <h3>{t("Angle")}</h3>
              <Choice
                value={kind}
                onChange={(chosen) => angleKind.set(chosen)}
                choices={[
                  ["bend", t("Bent through")],
                  ["inside", t("Inside angle")],
                ]}
              />
              <Choice
                value={nominal_deg}
                onChange={choose}
                choices={angles.map((each) => [each, `${number(converted(each), 1)}°`])}
              />
              <NumberField
                label={t("Measured angle")}
                unit="°"
                least={kind === "inside" && nominal_deg > 170 ? -20 : 0}
                most={200}
                decimals={1}
                value={measured_deg}
                onChange={setAngle}
                onClear={() => setAngle(undefined)}
              />
            </>
          )}
          <h3>{takesLeg ? t("Longest leg, outside") : t("Cut length")}</h3>
          <div class="fields">
            <NumberField label={t("On the drawing")} {...length} value={nominal_mm} onChange={setLeg} />
            <NumberField
              label={t("Measured length")}
              {...length}
              value={measured_mm}
              onChange={setLength}
              onClear={() => setLength(undefined)}
            />
          </div>
          <InForce machine={machine} piece={piece} diameter_mm={shape?.diameter_mm} />
        </aside>
      </div>
    </Dialog>
  );
}
