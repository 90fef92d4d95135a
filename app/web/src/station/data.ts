import { useEffect, useState } from "preact/hooks";
import { news, request, session } from "./calls";
import type { Machine, Topic } from "./types";

const RETRY_MS = 3000;

interface Loaded<Data> {
  data?: Data;
  error?: unknown;
}

// Fetches `path`, and again after news of `topics`: one request at a time, with `pause_ms` between two.
export function useData<Data>(path: string | undefined, topics: Topic[] = [], pause_ms = 500): Loaded<Data> {
  const [loaded, setLoaded] = useState<Loaded<Data> & { path?: string }>({});
  useEffect(() => {
    if (path === undefined) return undefined;
    const leaving = new AbortController();
    let [isBusy, isStale, lastText] = [false, false, ""];
    const load = async (): Promise<void> => {
      isStale = true;
      if (isBusy) return;
      isBusy = true;
      while (isStale && !leaving.signal.aborted) {
        isStale = false;
        const began_ms = performance.now();
        let wait_ms = pause_ms;
        try {
          const text = await (await request(path, { signal: leaving.signal })).text();
          if (text !== lastText) setLoaded({ path, data: JSON.parse(text) as Data });
          lastText = text;
        } catch (error) {
          if (leaving.signal.aborted) return;
          setLoaded((before) => ({ path, data: before.path === path ? before.data : undefined, error }));
          [isStale, lastText, wait_ms] = [topics.length > 0, "", RETRY_MS];
        }
        // A long answer is asked for less often.
        await new Promise((resolve) => setTimeout(resolve, Math.max(wait_ms, performance.now() - began_ms)));
      }
      isBusy = false;
    };
    void load();
    const stopListening = news.listen((heard) => {
      if (heard.topics.some((topic) => topics.includes(topic))) void load();
    });
    return () => {
      leaving.abort();
      stopListening();
    };
  }, [path]);
  return loaded.path === path ? loaded : {};
}

// A machine's own seconds, as the clock on the wall counts them.
export function wallSeconds(machine: Machine, seconds: number): number {
  const speed = Number(session.value?.speed);
  return machine.simulated && speed > 0 ? seconds / speed : seconds;
}
