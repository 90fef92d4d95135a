import { rememberedStore, Store } from "../kit/store";

// The address names the screen, as in #orders/12, so that a kiosk can start on it.
function read(): { screen: string; subject: string } {
  const [screen = "", subject = ""] = location.hash.slice(1).split("/");
  try {
    return { screen, subject: decodeURIComponent(subject) };
  } catch {
    return { screen, subject };
  }
}

export const place = new Store(read());
// The machine that this screen stands at.
export const ownMachine = rememberedStore("machine", "");

function follow(): void {
  const now = read();
  if ((now.screen === "machine" || now.screen === "queue") && now.subject) ownMachine.set(now.subject);
  place.set(now);
}

export function go(screen: string, subject: string | number = ""): void {
  location.hash = subject === "" ? screen : `${screen}/${encodeURIComponent(subject)}`;
}

addEventListener("hashchange", follow);
follow();
