import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Browser, type CDPSession, type Locator, type Page } from "playwright-core";
import { BOUNCE_MS } from "../src/kit/bounce";
import { buildPath, eventually, PATIENCE_MS } from "./station";

const LEAST_TARGET_PX = 56;

export function openBrowser(): Promise<Browser> {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
}

// A person at a touch screen of 1280 × 800.
export class Operator {
  readonly faults: string[] = [];
  private readonly notices: string[] = [];
  private tapped_ms = -Infinity;

  private constructor(
    readonly page: Page,
    private readonly input: CDPSession,
  ) {}

  static async at(browser: Browser, url: string, locale = "en-GB"): Promise<Operator> {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, hasTouch: true, locale });
    const operator = new Operator(page, await page.context().newCDPSession(page));
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => operator.faults.push(error.stack ?? error.message));
    page.on(
      "console",
      (entry) =>
        /Content Security Policy|THREE\.(?!.*WebGL context)/.test(entry.text()) && operator.faults.push(entry.text()),
    );
    page.on(
      "request",
      (request) =>
        /^http/.test(request.url()) &&
        !request.url().startsWith(new URL(url).origin) &&
        operator.faults.push(request.url()),
    );
    await page.exposeFunction("noticed", (text: string) => void operator.notices.push(text));
    await page.addInitScript(`new MutationObserver(() => {
      const text = document.querySelector(".notice")?.textContent;
      if (text && text !== window.lastNotice) noticed(text);
      window.lastNotice = text;
    }).observe(document, { subtree: true, childList: true, characterData: true })`);
    await page.goto(url);
    return operator;
  }

  // The topmost dialog, or else the screen.
  get front(): Locator {
    return this.page.locator(".veil:not([inert]), main:not([inert]), .page:not(:has(.veil)) .login");
  }

  button(name: string | RegExp): Locator {
    return this.front.getByRole("button", { name, exact: true }).first();
  }

  // The page takes a tap that follows another too soon for a bounce. A slow computer only makes the gap longer.
  private async pause(): Promise<void> {
    await sleep(Math.max(0, this.tapped_ms + BOUNCE_MS + 20 - performance.now()));
  }

  async tap(what: string | RegExp | Locator): Promise<void> {
    await this.pause();
    await (typeof what === "string" || what instanceof RegExp ? this.button(what) : what).tap();
    this.tapped_ms = performance.now();
  }

  // Both taps bear their time, so the page sees a bounce however long `between` takes.
  async tapTwice(button: Locator, between: () => Promise<unknown>, across = 0.5): Promise<void> {
    await button.tap({ trial: true });
    await this.pause();
    const box = (await button.boundingBox()) ?? assert.fail("the button is not shown");
    const at = { x: box.x + box.width * across, y: box.y + box.height / 2, button: "left", clickCount: 1 } as const;
    const first_s = Date.now() / 1000;
    const click = async (timestamp: number): Promise<void> => {
      for (const type of ["mousePressed", "mouseReleased"] as const)
        await this.input.send("Input.dispatchMouseEvent", { type, timestamp, ...at });
    };
    await click(first_s);
    await between();
    await click(first_s + 0.15);
    this.tapped_ms = performance.now();
  }

  // All keys bear the same time, so a slow computer makes no gap in the text.
  async scan(text: string): Promise<void> {
    const timestamp = Date.now() / 1000;
    for (const key of [...text, "Enter"]) {
      const typed = key === "Enter" ? "\r" : key;
      await this.input.send("Input.dispatchKeyEvent", { type: "keyDown", key, text: typed, timestamp });
    }
  }

  async open(screen: string): Promise<void> {
    const link = this.page.locator("nav").getByRole("link", { name: screen, exact: true });
    await this.tap(link);
    await link.and(this.page.locator("[aria-current]")).waitFor();
  }

  // Good news goes by itself, perhaps before a slow computer looks.
  isTold(words: string): Promise<void> {
    return eventually(`the page says "${words}"`, () => this.notices.splice(0).some((text) => text.includes(words)));
  }

  sees(text: string | RegExp, within = "body"): Promise<void> {
    return this.page.locator(within).getByText(text).first().waitFor();
  }

  // On the keys of the screen.
  async enter(field: RegExp, keys: string): Promise<void> {
    await this.tap(field);
    await this.page.locator(".keys").waitFor();
    for (const key of [...keys, "OK"]) await this.tap(key);
    await this.page.locator(".keys").waitFor({ state: "detached" });
  }

  write(field: string, text: string): Promise<void> {
    return this.front.getByLabel(field, { exact: true }).fill(text);
  }

  async logIn(name: string, password: string): Promise<void> {
    await this.write("Name", name);
    await this.front.locator("input[type=password]").fill(password);
    await this.tap(/^(Log in|Anmelden)$/);
  }

  // Keeps a picture in the build folder, and checks that each button takes a glove and holds its words.
  async look(name: string): Promise<void> {
    await this.page.waitForFunction(() => [...document.images].every((image) => image.complete));
    await this.page.screenshot({ path: buildPath(`app/web/screens/${name}.png`) });
    const unfit = await this.page.evaluate((least_px) => {
      const isUnfit = (button: Element): boolean => {
        const { width, height, right } = button.getBoundingClientRect();
        return Math.min(width, height) < least_px || right > innerWidth || button.scrollWidth > button.clientWidth + 1;
      };
      return [...document.querySelectorAll("button, nav a")].filter(isUnfit).map((button) => button.textContent);
    }, LEAST_TARGET_PX);
    this.faults.push(...unfit.map((words) => `${name}: "${words}" does not fit`));
  }

  async leave(): Promise<void> {
    await this.page.close();
    assert.deepEqual(this.faults, []);
  }
}
