import { useEffect, useState } from "preact/hooks";
import { Action, Button } from "../kit/button";
import { NumberField, TextField } from "../kit/fields";
import { Problem, tell } from "../kit/notices";
import { Findings, pictureOf, Scroller } from "../kit/parts";
import type { Finding } from "../piece/shape";
import { newKey, post } from "../station/calls";
import { useData } from "../station/data";
import { go } from "../station/place";
import type { Taken } from "../station/types";
import { isGerman, joined, number, t } from "../words/words";

interface LibraryShape {
  shape: string;
  name: string;
  name_de: string;
  fields: { name: string; example: number }[];
  svg: string;
}

interface Preview {
  can_be_made: boolean;
  svg?: string;
  report: { items: { length_mm?: number; weight_kg?: number; machine?: string }[]; findings: Finding[] };
}

const nameOf = (shape: LibraryShape): string => (isGerman() ? shape.name_de : shape.name);

function Form({ shape, leave }: { shape: LibraryShape; leave: () => void }) {
  const [numbers, setNumbers] = useState<Record<string, number>>({
    diameter_mm: 10,
    count: 1,
    mandrel_mm: 0,
    ...Object.fromEntries(shape.fields.map(({ name, example }) => [name, example])),
  });
  const [texts, setTexts] = useState({ grade: "B500B", order: "", mark: "" });
  const [key] = useState(newKey);
  const body = { ...numbers, ...Object.fromEntries(Object.entries(texts).filter(([, text]) => text !== "")) };
  const path = `/api/shapes/${encodeURIComponent(shape.shape)}`;
  const asked = JSON.stringify(body);
  const [answer, setAnswer] = useState<{ asked?: string; preview?: Preview; error?: unknown }>({});
  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(() => {
      post<Preview>(`${path}/preview`, body).then(
        (preview) => isWanted && setAnswer({ asked, preview }),
        (error: unknown) => isWanted && setAnswer({ asked, error }),
      );
    }, 150);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [asked]);

  const field = (name: string, label: string, unit: string, least: number, most: number, decimals = 0) => (
    <NumberField
      key={name}
      label={label}
      unit={unit}
      least={least}
      most={most}
      decimals={decimals}
      value={numbers[name] === 0 && name === "mandrel_mm" ? undefined : numbers[name]}
      onChange={(value) => setNumbers({ ...numbers, [name]: value })}
    />
  );
  const text = (name: keyof typeof texts, label: string) => (
    <TextField label={label} value={texts[name]} onChange={(value) => setTexts({ ...texts, [name]: value })} />
  );
  const order = async (): Promise<void> => {
    const taken = await post<Taken>(`${path}/order`, { ...body, key });
    tell(t("The bar is queued and released."));
    go("orders", taken.id);
  };
  const { preview } = answer;
  const { length_mm, weight_kg, machine } = preview?.report.items[0] ?? {};
  return (
    <>
      <section class="column">
        <header class="line">
          <h1>
            {nameOf(shape)} <small>{t("Outer dimensions")}</small>
          </h1>
          <Button onPress={leave}>{t("Other shape")}</Button>
        </header>
        <div class="viewer">
          {preview?.svg && <img class="drawing" src={pictureOf(preview.svg)} alt={t("Drawing")} />}
          <img class="legend" src={pictureOf(shape.svg)} alt="" />
          <p class="step">
            {joined(
              length_mm !== undefined && t("Cut length {0} mm", length_mm),
              weight_kg !== undefined && `${number(weight_kg, 2)} kg`,
              machine,
            )}
          </p>
        </div>
        <Problem error={answer.error} />
        <Findings findings={preview?.report.findings.slice(0, 2) ?? []} />
      </section>
      <aside class="column broad">
        <Scroller>
          <div class="fields three">
            {shape.fields.map(({ name }) =>
              name === "angle_deg"
                ? field(name, t("Angle"), "°", 1, 179, 1)
                : field(name, name.replace("_mm", ""), "mm", 1, 30_000),
            )}
          </div>
          <div class="fields three">
            {field("count", t("Pieces"), "", 1, 100_000)}
            {field("diameter_mm", t("Diameter"), "mm", 4, 60, 1)}
            {field("mandrel_mm", t("Mandrel"), "mm", 0, 2000)}
          </div>
          {text("grade", t("Grade"))}
          {text("order", t("Order"))}
          {text("mark", t("Mark"))}
        </Scroller>
        <Action icon="check" look="primary" disabled={answer.asked !== asked || !preview?.can_be_made} onPress={order}>
          {t("Add to the queue")}
        </Action>
      </aside>
    </>
  );
}

export function ShapesScreen() {
  const { data: shapes, error } = useData<LibraryShape[]>("/api/shapes");
  const [chosen, choose] = useState<LibraryShape>();
  if (chosen) return <Form shape={chosen} leave={() => choose(undefined)} />;
  return (
    <section class="column">
      <h1>{t("Choose a shape")}</h1>
      <Problem error={error} />
      <Scroller>
        <div class="tiles small">
          {shapes?.map((shape) => (
            <Button key={shape.shape} look="tile" onPress={() => choose(shape)}>
              <img src={pictureOf(shape.svg)} alt="" />
              {nameOf(shape)}
            </Button>
          ))}
        </div>
      </Scroller>
    </section>
  );
}
