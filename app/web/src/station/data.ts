import { useEffect, useMemo, useState } from "preact/hooks";
import { news, request, session } from "./calls";
import type { Machine, Topic } from "./types";

const RETRY_MS = 3000;
const GAVE_WAY = "gave way";

interface Loaded<Data> {
  data?: Data;
  error?: unknown;
}

const reads = new Set<AbortController>();

// A browser has six connections to the station, and slow reads may fill them. These give theirs up, and begin again.
export function makeWay(): void {
  for (const read of reads) read.abort(GAVE_WAY);
}

// Fetches `path`, and again after news of `topics`: one request at a time, with `pause_ms` between two.
export function useText(path?: string, topics: Topic[] = [], pause_ms = 500, patience_ms = 120_000): Loaded<string> {
  const [loaded, setLoaded] = useState<Loaded<string> & { path?: string }>({});
  useEffect(() => {
    if (path === undefined) return undefined;
    let read = new AbortController();
    let [isBusy, isStale, hasLeft, lastText] = [false, false, false, ""];
    const load = async (): Promise<void> => {
      isStale = true;
      if (isBusy) return;
      isBusy = true;
      while (isStale && !hasLeft) {
        isStale = false;
        const began_ms = performance.now();
        let wait_ms: number;
        reads.add((read = new AbortController()));
        const timer = setTimeout(() => read.abort(), patience_ms);
        try {
          const text = await (await request(path, { signal: read.signal })).text();
          if (text !== lastText) setLoaded({ path, data: text });
          // A long answer is asked for less often.
          [lastText, wait_ms] = [text, Math.max(pause_ms, performance.now() - began_ms)];
        } catch (error) {
          if (hasLeft || read.signal.reason === GAVE_WAY) {
            [isStale, wait_ms] = [true, pause_ms];
          } else {
            setLoaded((before) => ({ path, data: before.path === path ? before.data : undefined, error }));
            [isStale, lastText, wait_ms] = [topics.length > 0, "", RETRY_MS];
          }
        }
        clearTimeout(timer);
        reads.delete(read);
        await new Promise((resolve) => setTimeout(resolve, wait_ms));
      }
      isBusy = false;
    };
    void load();
    const stopListening = news.listen((heard) => {
      if (heard.topics.some((topic) => topics.includes(topic))) void load();
    });
    return () => {
      hasLeft = true;
      read.abort();
      stopListening();
    };
  }, [path]);
  return loaded.path === path ? loaded : {};
}

export function useData<Data>(...asked: Parameters<typeof useText>): Loaded<Data> {
  const { data: text, error } = useText(...asked);
  return { data: useMemo(() => (text === undefined ? undefined : (JSON.parse(text) as Data)), [text]), error };
}

// A machine's own seconds, as the clock on the wall counts them.
export function wallSeconds(machine: Machine, seconds: number): number {
  const speed = Number(session.value?.speed);
  return machine.simulated && speed > 0 ? seconds / speed : seconds;
}
