import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Finding } from "../piece/shape";
import { useData, useText } from "../station/data";
import type { Marked } from "../station/types";
import { SEVERITIES, type Label } from "../words/codes";
import { isGerman, t } from "../words/words";
import { Button } from "./button";
import { Icon } from "./icon";

export const markOf = ({ id, mark }: Pick<Marked, "id" | "mark">): string => (mark ? mark : id);

export function Chip({ labels, code }: { labels: Record<string, Label>; code: string }) {
  const label = labels[code];
  return <span class={`chip ${label?.[1] ?? ""}`}>{label ? t(label[0]) : code}</span>;
}

export function Meter({ done, all }: { done: number; all: number }) {
  return (
    <span class="meter">
      <span style={{ width: `${all > 0 ? Math.min(100, (100 * done) / all) : 0}%` }} />
    </span>
  );
}

export const Empty = ({ children }: { children: ComponentChildren }) => <p class="empty">{children}</p>;

// As an image, in which nothing runs.
export const pictureOf = (svg: string): string => `data:image/svg+xml,${encodeURIComponent(svg)}`;

export function Sketch({ itemId, kind }: { itemId: number; kind: string }) {
  const svg = useText(kind === "bar" || kind === "mesh" ? `/api/items/${itemId}/sketch` : undefined).data;
  return (
    <span class="sketch">
      {svg ? (
        <img src={pictureOf(svg)} alt="" />
      ) : (
        <Icon
          name={kind === "girder" || kind === "bar" ? kind : kind === "cage" || kind === "mesh" ? "mesh" : "part"}
        />
      )}
    </span>
  );
}

function FindingRow({ severity, code, message, spot }: Finding) {
  const path = isGerman() ? `/api/findings/${code}` : undefined;
  const german = useData<{ german: string }>(path).data?.german;
  return (
    <div class={`finding ${severity}`}>
      {spot !== undefined && <b class="spot">{spot}</b>}
      <Chip labels={SEVERITIES} code={severity} />
      <p>
        {german ? (
          <>
            {german} <small lang="en">{message}</small>
          </>
        ) : (
          message
        )}
      </p>
    </div>
  );
}

export function Findings({ findings }: { findings: Finding[] }) {
  return findings.map((finding, index) => <FindingRow key={index} {...finding} />);
}

// A glove swipes badly, so what is too long also gets keys.
export function Scroller({ children }: { children: ComponentChildren }) {
  const pane = useRef<HTMLDivElement>(null);
  const [isLong, setLong] = useState(false);
  useLayoutEffect(() => {
    const element = pane.current;
    if (!element?.firstElementChild) return undefined;
    const watcher = new ResizeObserver(() => setLong(element.scrollHeight > element.clientHeight + 1));
    watcher.observe(element);
    watcher.observe(element.firstElementChild);
    return () => watcher.disconnect();
  }, []);
  const scroll = (pages: number): void => pane.current?.scrollBy(0, 0.8 * pages * pane.current.clientHeight);
  return (
    <div class="scroller">
      <div class="pane" ref={pane}>
        <div class="list">{children}</div>
      </div>
      {isLong && (
        <div class="arrows">
          <Button icon="up" label={t("Scroll up")} onPress={() => scroll(-1)} />
          <Button icon="down" label={t("Scroll down")} onPress={() => scroll(1)} />
        </div>
      )}
    </div>
  );
}

export interface Pages {
  // Where the page that is shown begins; missing for the first.
  cursor?: number;
  next: (cursor: number) => void;
  back: () => void;
}

// They begin again when `subject` changes.
export function usePages(subject: unknown): Pages {
  const [state, setState] = useState({ subject, cursors: [] as number[] });
  const cursors = state.subject === subject ? state.cursors : [];
  return {
    cursor: cursors.at(-1),
    next: (cursor) => setState({ subject, cursors: [...cursors, cursor] }),
    back: () => setState({ subject, cursors: cursors.slice(0, -1) }),
  };
}

export function Pager({ pages, next }: { pages: Pages; next?: number | null }) {
  const hasNext = typeof next === "number";
  if (pages.cursor === undefined && !hasNext) return null;
  return (
    <div class="buttons">
      <Button disabled={pages.cursor === undefined} onPress={pages.back}>
        {t("Previous page")}
      </Button>
      <Button disabled={!hasNext} onPress={() => hasNext && pages.next(next)}>
        {t("Next page")}
      </Button>
    </div>
  );
}
