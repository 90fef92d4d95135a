import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";
import { buildPath, PATIENCE_MS } from "./station";

const LEAST_TARGET_PX = 56;

export function openBrowser(): Promise<Browser> {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
}

// A person at a touch screen of 1280 × 800.
export class Operator {
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async at(browser: Browser, url: string, locale = "en-GB"): Promise<Operator> {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, hasTouch: true, locale });
    const operator = new Operator(page);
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

  tap(name: string | RegExp): Promise<void> {
    return this.button(name).tap();
  }

  open(screen: string): Promise<void> {
    return this.page.locator("nav").getByRole("link", { name: screen, exact: true }).tap();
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
    await this.page.waitForFunction(() =>
      [...document.images].every((image) => image.complete || image.loading === "lazy"),
    );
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
