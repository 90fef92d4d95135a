import { Refusal } from "../station/calls";
import { GERMAN_REFUSALS } from "../words/refusals";
import { isGerman, t } from "../words/words";
import { Icon } from "./icon";
import { Store, useStore } from "./store";

const SHOWN_MS = 5000;

export interface Notice {
  tone: "good" | "warn" | "bad";
  text: string;
  detail?: string;
}

const notice = new Store<Notice | undefined>(undefined);

// Good news goes by itself, and all else waits to be read.
export function tell(text: string, tone: Notice["tone"] = "good", detail?: string): void {
  const told = { tone, text, detail };
  notice.set(told);
  if (tone === "good") setTimeout(() => notice.value === told && dismiss(), SHOWN_MS);
}

export const dismiss = (): void => notice.set(undefined);

// The German goes by the code. The station's own sentence has the figures, and so stays beside it.
export function explain(error: unknown): Omit<Notice, "tone"> {
  const message = error instanceof Error ? error.message : String(error);
  const german = isGerman() && error instanceof Refusal ? GERMAN_REFUSALS[error.code] : undefined;
  return german ? { text: german, detail: message } : { text: message };
}

export function complain(error: unknown): void {
  notice.set({ tone: "bad", ...explain(error) });
}

export function Problem({ error }: { error: unknown }) {
  if (error === undefined) return null;
  const { text, detail } = explain(error);
  return (
    <p class="note bad" role="alert">
      {text} {detail && <small lang="en">{detail}</small>}
    </p>
  );
}

export function Notices() {
  const shown = useStore(notice);
  if (!shown) return null;
  return (
    <div class={`notice ${shown.tone}`} role={shown.tone === "good" ? "status" : "alert"}>
      <Icon name={shown.tone === "good" ? "check" : "warning"} />
      <p>
        {shown.text} {shown.detail && <small>{shown.detail}</small>}
      </p>
      {shown.tone !== "good" && <button onClick={dismiss}>{t("OK")}</button>}
    </div>
  );
}
