import { Store } from "../kit/store";
import type { Session, Topic } from "./types";

const TOPICS: Topic[] = ["orders", "queue", "machines", "pieces", "plant"];
const PULSE_MS = 3000;
export const PATIENCE_MS = 8000;

export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly answer: unknown = undefined,
  ) {
    super(message);
  }
}

export const session = new Store<Session | undefined>(undefined);
export const isConnected = new Store(true);
// Each entry is a new object, so that a topic which is named twice is heard twice.
export const news = new Store<{ topics: Topic[] }>({ topics: [] });

export const isLoggedIn = (now: Session): boolean => !now.needs_login || Boolean(now.user);
export const mayOperate = (now?: Session): boolean =>
  !now?.needs_login || now.role === "operator" || now.role === "admin";
export const isAdmin = (now?: Session): boolean => !now?.needs_login || now.role === "admin";

export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const response = await fetch(path, options).catch(() => {
    throw new Refusal("NoAnswer", "The station did not answer. Check whether this was done before you try it again.");
  });
  if (response.ok) return response;
  if (response.status === 401) void readSession();
  const answer = (await response.json().catch(() => ({}))) as { code?: string; message?: string };
  throw new Refusal(answer.code ?? "Broken", answer.message ?? `The station answered ${response.status}.`, answer);
}

export async function send<Answer = unknown>(
  method: "POST" | "DELETE",
  path: string,
  body: object = {},
): Promise<Answer> {
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  const response = await request(path, { method, headers, body: isFile ? body : JSON.stringify(body) });
  news.set({ topics: ["orders", "queue", "machines", "pieces"] });
  return (await response.json()) as Answer;
}

export const post = <Answer = unknown>(path: string, body?: object): Promise<Answer> =>
  send<Answer>("POST", path, body);

export const machinePath = (name: string, rest: string): string => `/api/machines/${encodeURIComponent(name)}/${rest}`;

// So that a request which is sent twice is done once.
export const newKey = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

let events: EventSource | undefined;

function listen(): void {
  events = new EventSource("/api/events");
  events.onopen = () => news.set({ topics: TOPICS });
  events.onerror = () => events?.close();
  for (const topic of TOPICS) events.addEventListener(topic, () => news.set({ topics: [topic] }));
}

export async function readSession(): Promise<void> {
  try {
    const response = await fetch("/api/session", { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!response.ok) throw new Error(response.statusText);
    const now = (await response.json()) as Session;
    if (session.value && now.version !== session.value.version) location.reload();
    if (JSON.stringify(now) !== JSON.stringify(session.value)) session.set(now);
    isConnected.set(true);
    if (!isLoggedIn(now)) {
      events?.close();
    } else if (!events || events.readyState === EventSource.CLOSED) {
      // Where the station has no room for another listener, this keeps the page fresh at the pulse's pace.
      news.set({ topics: TOPICS });
      listen();
    }
  } catch {
    events?.close();
    isConnected.set(false);
  }
}

// A pulled cable ends no stream, so the page also asks. That finds an expired login too.
export async function keepInTouch(): Promise<never> {
  for (;;) {
    await readSession();
    await new Promise((resolve) => setTimeout(resolve, PULSE_MS));
  }
}
