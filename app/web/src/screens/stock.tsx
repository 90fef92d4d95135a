import { useState } from "preact/hooks";
import { Action, Choice } from "../kit/button";
import { Dialog, openDialog, useClose } from "../kit/dialog";
import { askNumber, NumberField, TextField } from "../kit/fields";
import { complain, Problem } from "../kit/notices";
import { Empty, Pager, Scroller, usePages } from "../kit/parts";
import { post, send } from "../station/calls";
import { useData } from "../station/data";
import { joined, number, t } from "../words/words";

const PAGE = 30;

interface Stock {
  id: number;
  name?: string;
  material: string;
  length_mm: number;
  width_mm?: number;
  count: number;
  reserved: number;
  heat?: string;
  remnant: boolean;
}

function AddDialog() {
  const close = useClose();
  const [stock, setStock] = useState<Partial<Stock>>({ count: 1, remnant: false });
  const change = (part: Partial<Stock>): void => setStock({ ...stock, ...part });
  const title = t("Add stock");
  const add = (
    <Action
      look="primary"
      disabled={!stock.material || !stock.length_mm}
      onPress={() => post("/api/stock", stock).then(close)}
    >
      {title}
    </Action>
  );
  return (
    <Dialog title={title} size="wide" actions={add}>
      <TextField
        label={t("Material, such as HEB200 S355")}
        value={stock.material ?? ""}
        onChange={(material) => change({ material })}
      />
      <div class="fields three">
        <NumberField
          label={t("Length")}
          unit="mm"
          least={1}
          most={100_000}
          value={stock.length_mm}
          onChange={(length_mm) => change({ length_mm })}
        />
        <NumberField
          label={t("Width of a plate")}
          unit="mm"
          most={10_000}
          value={stock.width_mm}
          onChange={(width_mm) => change({ width_mm })}
        />
        <NumberField
          label={t("Pieces")}
          least={1}
          most={100_000}
          value={stock.count}
          onChange={(count) => change({ count })}
        />
      </div>
      <div class="fields">
        <TextField label={t("Heat")} value={stock.heat ?? ""} onChange={(heat) => change({ heat })} />
        <TextField label={t("Label")} value={stock.name ?? ""} onChange={(name) => change({ name })} />
      </div>
      <Choice
        value={stock.remnant}
        onChange={(remnant) => change({ remnant })}
        choices={[
          [false, t("New")],
          [true, t("Remnant")],
        ]}
      />
    </Dialog>
  );
}

function Row({ stock }: { stock: Stock }) {
  const free = stock.count - stock.reserved;
  const remove = (): void =>
    askNumber({
      label: t("Pieces to take out"),
      least: 1,
      most: free,
      onChange: (count) => void send("DELETE", `/api/stock/${stock.id}?count=${count}`).catch(complain),
    });
  return (
    <div class="row">
      <span class="names">
        <b>{stock.material}</b>
        <small>{joined(stock.remnant && t("Remnant"), stock.name, stock.heat && `${t("Heat")} ${stock.heat}`)}</small>
      </span>
      <span class="times">
        <b>
          {number(stock.length_mm)}
          {stock.width_mm ? ` × ${number(stock.width_mm)}` : ""} mm
        </b>
      </span>
      <span class="times">
        <b>{t("{0} pcs", stock.count)}</b>
        {stock.reserved > 0 && <small>{t("{0} reserved", stock.reserved)}</small>}
      </span>
      <Action icon="minus" disabled={free < 1} onPress={remove}>
        {t("Take out")}
      </Action>
    </div>
  );
}

export function StockScreen() {
  const pages = usePages(0);
  const { data: stock, error } = useData<Stock[]>(
    `/api/stock?limit=${PAGE}&after=${pages.cursor ?? 0}`,
    ["machines", "pieces"],
    1000,
  );
  return (
    <section class="column">
      <header class="line">
        <h1>
          {t("Stock")} <small>{t("Bars, sections, plates and remnants")}</small>
        </h1>
        <Action icon="plus" look="primary" onPress={() => openDialog(<AddDialog />)}>
          {t("Add stock")}
        </Action>
      </header>
      <Problem error={error} />
      <Scroller>
        {stock?.map((row) => (
          <Row key={row.id} stock={row} />
        ))}
        {stock?.length === 0 && (
          <Empty>{t("No stock is listed, so jobs are planned on the plant's standard sizes.")}</Empty>
        )}
        <Pager pages={pages} next={stock?.length === PAGE ? stock.at(-1)?.id : undefined} />
      </Scroller>
    </section>
  );
}
