import { useRef } from "preact/hooks";
import { Action } from "../kit/button";
import { confirmFirst, Dialog, openDialog } from "../kit/dialog";
import { complain, explain, Problem, tell } from "../kit/notices";
import { Findings, Scroller } from "../kit/parts";
import type { Finding } from "../piece/shape";
import { mayOperate, newKey, post, Refusal, session } from "../station/calls";
import { go, place } from "../station/place";
import type { Taken } from "../station/types";
import { t } from "../words/words";

const SCAN_GAP_MS = 1500;
const SHORTEST_SCAN = 8;
const MOST_SEARCHED_BYTES = 1_000_000;

const findingsOf = (error: unknown): Finding[] =>
  (error instanceof Refusal && (error.answer as { report?: { findings?: Finding[] } } | undefined)?.report?.findings) ||
  [];

function showRefusal(title: string, error: unknown): void {
  const findings = findingsOf(error);
  const hasFindings = findings.length > 0;
  openDialog(
    <Dialog title={title} size="wide">
      {hasFindings ? <p class="note bad">{t("Nothing in it can be made.")}</p> : <Problem error={error} />}
      {hasFindings && (
        <Scroller>
          <Findings findings={findings.slice(0, 50)} />
        </Scroller>
      )}
    </Dialog>,
  );
}

// The first XML file that names another of them, as an assembly does its parts.
async function leaderOf(files: File[]): Promise<File | undefined> {
  for (const file of files.length > 1 ? files : []) {
    // What cannot be read fails again when it is sent, and is reported then.
    const text = (
      await file
        .slice(0, MOST_SEARCHED_BYTES)
        .text()
        .catch(() => "")
    ).toLowerCase();
    const isNamed = ({ name }: File): boolean =>
      name !== file.name && [...`"'<`].some((end) => text.includes(name.toLowerCase() + end));
    if (text.trimStart().startsWith("<") && files.some(isNamed)) return file;
  }
  return undefined;
}

async function loadFiles(files: File[]): Promise<void> {
  // Each upload is an order of its own. Parts that were loaded so would be made again with their assembly.
  const leader = await leaderOf(files);
  if (leader)
    return tell(
      t(
        "Nothing was loaded: {0} needs the other files. Put their folder into the station's inbox folder.",
        leader.name,
      ),
      "warn",
    );
  let last: number | undefined;
  const refused: [string, unknown][] = [];
  const repeats: string[] = [];
  for (const file of files) {
    tell(t("Loading {0} …", file.name));
    try {
      const taken = await post<Taken>(`/api/orders?name=${encodeURIComponent(file.name)}`, file);
      if (taken.outcome === "repeat") repeats.push(file.name);
      last = taken.id ?? last;
    } catch (error) {
      refused.push([file.name, error]);
    }
  }
  // Another screen would close the refusals.
  if (last !== undefined && refused.length === 0) go("orders", last);
  tell(
    t("Files loaded: {0} of {1}", files.length - refused.length, files.length),
    refused.length > 0 ? "warn" : "good",
  );
  if (repeats.length > 0) tell(t("Already here, and not made a second time: {0}", repeats.join(", ")), "warn");
  for (const [name, error] of refused) showRefusal(name, error);
}

export function LoadButton({ look }: { look?: string }) {
  const input = useRef<HTMLInputElement>(null);
  const load = (picker: HTMLInputElement): void => {
    void loadFiles([...(picker.files ?? [])]);
    picker.value = "";
  };
  return (
    <>
      <Action icon="load" look={look} onPress={() => input.current?.click()}>
        {t("Load file")}
      </Action>
      <input type="file" multiple hidden ref={input} onChange={(event) => load(event.currentTarget)} />
    </>
  );
}

export function makeAgain({ id, name }: { id: number; name: string }): void {
  const key = newKey();
  confirmFirst({
    title: t("Make again"),
    text: t("All of {0} is ordered once more, on top of what has been made.", name),
    act: async () => go("orders", (await post<Taken>(`/api/orders/${id}/again`, { key })).id),
  });
}

// Also at the login, where the browser would otherwise leave the page to show the file.
export function listenForFiles(): void {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    if (!event.dataTransfer?.files.length) return;
    if (mayOperate(session.value)) void loadFiles([...event.dataTransfer.files]);
    else tell(t("Log in as an operator to load a file."), "warn");
  });
}

interface Scanned {
  outcome: "selected" | "loaded";
  order_id: number;
  id: string;
  hold?: string;
  warning?: { code: string; message: string };
}

async function scan(text: string): Promise<void> {
  const { outcome, order_id, id, hold, warning } = await post<Scanned>("/api/scan", { text });
  if (warning) {
    const { text: words, detail } = explain(new Refusal(warning.code, warning.message));
    tell(words, "warn", detail);
  } else if (hold) {
    tell(t("Scanned: {0}. Its order has to be released first.", id), "warn");
  } else {
    tell(outcome === "loaded" ? t("Scanned and loaded: {0}", id) : t("Scanned, and next in its queue: {0}", id));
  }
  if (hold || place.value.screen === "orders") go("orders", order_id);
}

const refuseScan = (error: unknown): void =>
  findingsOf(error).length > 0 ? showRefusal(t("Scanned tag"), error) : complain(error);

// A scanner types a tag's text and then Enter. None of that may press a button, least of all Start.
// Returns what ends it.
export function listenForScans(): () => void {
  const leaving = new AbortController();
  let [typed, last_ms] = ["", 0];
  addEventListener(
    "keydown",
    (event) => {
      if (event.target instanceof HTMLInputElement) return;
      if (event.timeStamp - last_ms > SCAN_GAP_MS) typed = "";
      last_ms = event.timeStamp;
      // AltGr, which a German keyboard needs for @, counts as Control and Alt.
      const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
      if (event.key.length === 1 && !isShortcut && (event.key !== " " || typed !== "")) {
        typed += event.key;
        event.preventDefault();
        if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
      } else if ((event.key === "Enter" || event.key === "Tab") && typed !== "") {
        event.preventDefault();
        if (typed.length >= SHORTEST_SCAN) scan(typed).catch(refuseScan);
        typed = "";
      }
    },
    leaving,
  );
  return () => leaving.abort();
}
