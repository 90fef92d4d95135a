import assert from "node:assert/strict";
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE_MS = 90_000;
export const projectPath = (relative: string): string => join(process.env.STEELPOST_ROOT ?? "", relative);
export const buildPath = (relative: string): string => join(process.env.STEELPOST_BUILD ?? "", relative);

export async function eventually(what: string, condition: () => boolean | Promise<boolean>): Promise<void> {
  for (const end_ms = performance.now() + PATIENCE_MS; !(await condition()); await sleep(50))
    assert.ok(performance.now() < end_ms, `waited in vain until ${what}`);
}

// The real program, on a free port of loopback, with a folder of its own.
export class Station {
  readonly folder = mkdtempSync(join(tmpdir(), "steelpost-page-"));
  url = "";
  token = "";
  private process?: ChildProcess;

  run(words: string[], input = ""): void {
    execFileSync(buildPath("bin/steelpost"), [...words, "--data", "data"], { cwd: this.folder, input, stdio: "pipe" });
  }

  // A second start takes the same port.
  async start(...flags: string[]): Promise<void> {
    const listen = this.url ? new URL(this.url).host : "127.0.0.1:0";
    const words = ["serve", "--data", "data", "--listen", listen, ...flags];
    this.process = spawn(buildPath("bin/steelpost"), words, { cwd: this.folder, stdio: ["ignore", "ignore", "pipe"] });
    let log = "";
    this.process.stderr?.on("data", (text) => (log += String(text)));
    await eventually("the station listens", () => log.includes("http://") || this.process?.exitCode !== null);
    this.url = /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0] ?? assert.fail(log);
  }

  // As a power cut would.
  async kill(): Promise<void> {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
  }

  async remove(): Promise<void> {
    await this.kill();
    rmSync(this.folder, { recursive: true });
  }

  async call<Answer>(path: string, body?: string | object): Promise<Answer> {
    const isJson = typeof body === "object";
    const response = await fetch(this.url + path, {
      method: body === undefined ? "GET" : "POST",
      headers: { ...(this.token && { Token: this.token }), ...(isJson && { "Content-Type": "application/json" }) },
      body: isJson ? JSON.stringify(body) : body,
    });
    const text = await response.text();
    assert.ok(response.ok, `${path}: ${text}`);
    return JSON.parse(text) as Answer;
  }

  async load(example: string): Promise<number> {
    const content = readFileSync(projectPath(`examples/${example}`), "utf8");
    return (await this.call<{ id: number }>(`/api/orders?name=${basename(example)}`, content)).id;
  }
}
