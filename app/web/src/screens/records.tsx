import { useState } from "preact/hooks";
import { Action, Button, Choice } from "../kit/button";
import { NumberField, TextField } from "../kit/fields";
import { Problem, tell } from "../kit/notices";
import { Empty, markOf, Pager, Scroller, usePages } from "../kit/parts";
import { isAdmin, post, request, session } from "../station/calls";
import { useData } from "../station/data";
import { go } from "../station/place";
import type { Machine } from "../station/types";
import { SCRAP_REASONS } from "../words/codes";
import { byCode, clock, joined, language, t } from "../words/words";

const PAGE = 30;
const HOUR_MS = 3_600_000;

interface TracedPiece {
  piece_id: number;
  order_id: number;
  id: string;
  mark?: string;
  order?: string;
  element?: string;
  machine: string;
  operator: string;
  made_ms: number;
  simulated: boolean;
  scrap?: string;
  steel: { coil: string; heat: string }[];
}

// `subject` is the number of an item that another screen asks about.
function Trace({ subject }: { subject: string }) {
  const [key, setKey] = useState("heat");
  const [text, setText] = useState("");
  const [asked, ask] = useState(subject ? `item_id=${encodeURIComponent(subject)}` : undefined);
  const pages = usePages(asked);
  const path = asked && `/api/trace?${asked}&limit=${PAGE}&after=${pages.cursor ?? 0}`;
  const { data, error } = useData<{ pieces: TracedPiece[]; next_after: number | null }>(path, ["pieces"], 2000);
  const keys: [string, string][] = [
    ["heat", t("Heat")],
    ["coil", t("Coil")],
    ["piece_id", t("Piece no.")],
  ];
  const search = (): void => ask(`${key}=${encodeURIComponent(text.trim())}`);
  return (
    <>
      <div class="line search" onKeyDown={(event) => event.key === "Enter" && text.trim() !== "" && search()}>
        <Choice value={key} onChange={setKey} choices={keys} />
        <TextField label={t("Search for")} value={text} onChange={setText} />
        <Button icon="search" look="primary" label={t("Search")} disabled={text.trim() === ""} onPress={search} />
      </div>
      <Problem error={error} />
      <Scroller>
        {data?.pieces.map((piece) => (
          <Button key={piece.piece_id} look="row" onPress={() => go("orders", piece.order_id)}>
            <span class="names">
              <b>{joined(`#${piece.piece_id}`, markOf(piece), piece.order, piece.element)}</b>
              <small>
                {joined(clock(piece.made_ms), piece.machine, piece.operator, piece.simulated && t("simulated"))}
              </small>
            </span>
            {piece.scrap && (
              <span class="chip bad">
                {t("Scrap")}: {byCode(SCRAP_REASONS, piece.scrap)}
              </span>
            )}
            <span class="times">
              <b>{[...new Set(piece.steel.map(({ heat }) => heat || "?"))].join(", ")}</b>
              <small>{joined(...piece.steel.map(({ coil }) => coil))}</small>
            </span>
          </Button>
        ))}
        {!asked && (
          <Empty>{t("Find the pieces of a heat or a coil. To find an item's heats, open it in its order.")}</Empty>
        )}
        {data?.pieces.length === 0 && <Empty>{t("No pieces were found.")}</Empty>}
        <Pager pages={pages} next={data?.next_after} />
      </Scroller>
    </>
  );
}

function Log() {
  const pages = usePages(0);
  const path = `/api/audit?limit=${PAGE}${pages.cursor === undefined ? "" : `&before=${pages.cursor}`}`;
  const { data, error } = useData<{ id: number; at_ms: number; user: string; action: string; subject: string }[]>(
    path,
    ["orders", "queue"],
    2000,
  );
  return (
    <Scroller>
      <Problem error={error} />
      {data?.map(({ id, at_ms, user, action, subject }) => (
        <div key={id} class="row">
          <span class="names">
            <b>{action}</b>
            <small>{subject}</small>
          </span>
          <span class="times">
            <b>{user}</b>
            <small>{clock(at_ms)}</small>
          </span>
        </div>
      ))}
      <Pager pages={pages} next={data?.length === PAGE ? data.at(-1)?.id : undefined} />
    </Scroller>
  );
}

function ShiftReport({ machine }: { machine?: Machine }) {
  const [hours, setHours] = useState(8);
  const [isOwn, setOwn] = useState(machine !== undefined);
  const save = async (): Promise<void> => {
    const now_ms = Date.now();
    const query = new URLSearchParams({
      from_ms: String(now_ms - hours * HOUR_MS),
      to_ms: String(now_ms + HOUR_MS),
      language: language.value,
    });
    if (isOwn && machine) query.set("machine", machine.name);
    const file = await (await request(`/api/shift.csv?${query.toString()}`)).blob();
    const link = Object.assign(document.createElement("a"), {
      href: URL.createObjectURL(file),
      download: `${t("shift")}-${new Date(now_ms).toLocaleString("sv").slice(0, 16).replace(/\W/g, "-")}.csv`,
    });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };
  return (
    <div class="card">
      <h2>{t("Shift report")}</h2>
      <NumberField label={t("The last")} unit="h" least={1} most={744} value={hours} onChange={setHours} />
      {machine && (
        <Choice
          value={isOwn}
          onChange={setOwn}
          choices={[
            [true, t("This machine")],
            [false, t("All")],
          ]}
        />
      )}
      <Button icon="save" look="primary" onPress={save}>
        {t("Save as CSV")}
      </Button>
    </div>
  );
}

function Station() {
  const returns = useData<{ files: number; last_file?: string | null; problem?: string | null }>(
    "/api/returns",
    ["pieces", "orders"],
    2000,
  ).data;
  const reload = () => post("/api/plant/reload").then(() => tell(t("The plant file has been read again.")));
  return (
    <div class="card">
      <h2>{t("Returns to the MES")}</h2>
      {returns?.problem && (
        <p class="note bad">
          {t("Returns cannot be written. None is lost.")} <small>{returns.problem}</small>
        </p>
      )}
      <p class="muted">{joined(t("Files: {0}", returns?.files ?? 0), returns?.last_file ?? "")}</p>
      {isAdmin(session.value) && (
        <Action icon="turn" onPress={reload}>
          {t("Reload plant file")}
        </Action>
      )}
      <p class="muted">steelpost {session.value?.version}</p>
    </div>
  );
}

export function RecordsScreen({ machine, subject }: { machine?: Machine; subject: string }) {
  const [showsLog, setShowsLog] = useState(false);
  return (
    <>
      <section class="column">
        <header class="line">
          <h1>{showsLog ? t("Who did what") : t("Trace")}</h1>
          {isAdmin(session.value) && (
            <Button onPress={() => setShowsLog(!showsLog)}>{showsLog ? t("Trace") : t("Who did what")}</Button>
          )}
        </header>
        {showsLog ? <Log /> : <Trace key={subject} subject={subject} />}
      </section>
      <aside class="column">
        <ShiftReport machine={machine} />
        <Station />
      </aside>
    </>
  );
}
