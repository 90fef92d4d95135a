// A shift at the page, in Chromium, against the real program.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Machine, Order } from "../src/station/types";
import { openBrowser, Operator } from "./operator";
import { eventually, projectPath, Station } from "./station";

const PASSWORD = "long enough 1";
const MARKUP = "<img src=x>";
const TAG = "BF2D@HjHall-7@r2@ia@p7@l1000@n2@e0.617@d10@gB500B@s40@v@Gl400@w90@l600@w0@C67@";
const MACHINE = "/api/machines/stirrup-bender";

const segments = (...legs: [bend_deg: number, length_mm: number][]): string =>
  legs.map(([bend, length]) => `<Segment><BendY>${bend}</BendY><L>${length}</L></Segment>`).join("");
const bar = (id: string, count: number, diameter_mm: number, shape: string): string =>
  `<Bar GlobalID="${id}"><SteelQuality>B500B</SteelQuality><PieceCount>${count}</PieceCount>` +
  `<Diameter>${diameter_mm}</Diameter>${shape}</Bar>\n`;

// The last bar asks for a mandrel that is too small for it.
const orderWith = (stirrups: number): string => `<?xml version="1.0" encoding="utf-8"?>
<PXML_Document xmlns="http://progress-m.com/ProgressXML/Version1">
<DocInfo><MajorVersion>1</MajorVersion><MinorVersion>3</MinorVersion></DocInfo>
<Order><OrderNo>Hall-7</OrderNo><Product><ElementNo>Column C1</ElementNo><PieceCount>1</PieceCount><Slab><Steel Type="none">
${bar("&lt;img src=x&gt;", 3, 10, segments([0, 250], [90, 700], [-90, 250]))}
${bar("C1-stirrup", stirrups, 8, segments([0, 96], [135, 232], [90, 332], [90, 232], [90, 332], [135, 96]))}
${bar("C1-hook", 2, 12, `${segments([0, 400], [90, 600])}<Segment><BendY>90</BendY><L>300</L><R>10</R></Segment>`)}
</Steel></Slab></Product></Order></PXML_Document>`;

// What the MES has been told is produced, by GlobalID.
function returned(station: Station): Record<string, number> {
  const folder = join(station.folder, "data/return");
  const counts: Record<string, number> = {};
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".pxml"))) {
    for (const block of readFileSync(join(folder, file), "utf8").split("<Feedback ").slice(1)) {
      const [id = "", count] = [/GlobalID="(.*?)"/.exec(block)?.[1], /<PieceCount>(\d+)/.exec(block)?.[1]];
      if (block.includes("<Code>produced<")) counts[id] = (counts[id] ?? 0) + Number(count);
    }
  }
  return counts;
}

void test("an operator works a shift", async (context) => {
  const station = new Station();
  const browser = await openBrowser();
  context.after(() => browser.close().finally(() => station.remove()));
  station.run(["user", "add", "anna", "--role", "operator"], PASSWORD);
  station.run(["user", "add", "guest", "--role", "viewer"], PASSWORD);
  const start = async (): Promise<void> => {
    await station.start("--speed", "6");
    station.token = (await station.call<{ token: string }>("/api/login", { name: "anna", password: PASSWORD })).token;
  };
  await start();
  const anna = await Operator.at(browser, station.url);
  const { page } = anna;
  const machine = (): Promise<Machine> => station.call<Machine>(MACHINE);
  const inState = (words: string): Promise<void> => anna.sees(words, ".state");
  const counts = (done: number): Promise<void> => anna.sees(new RegExp(`^${done}$`), ".figures");
  const setSpeed = async (percent: string): Promise<void> => {
    await anna.enter(/^Speed/, percent);
    await anna.sees(`${percent} %`, ".override");
  };
  const changeCoil = async (material: string, coil: string, heat: string): Promise<void> => {
    await page.getByRole("dialog").waitFor();
    await anna.write("Material", material);
    await anna.write("Coil number", coil);
    await anna.write("Heat", heat);
    await anna.look("coil");
    await anna.tap("It is loaded");
    await anna.isTold(`Loaded: ${material}`);
  };
  let hasFailed = false;
  const step = (name: string, work: () => Promise<void>): Promise<void> =>
    context.test(name, { skip: hasFailed }, () =>
      work().catch(async (error: unknown) => {
        hasFailed = true;
        if (!page.isClosed()) await anna.look("failure");
        throw error;
      }),
    );

  await step("logs in", async () => {
    await anna.logIn("anna", "wrong password");
    await page.getByRole("alert").waitFor();
    await anna.look("login");
    await anna.logIn("anna", PASSWORD);
    await anna.sees("Simulation", ".head");
    await anna.tap(/^stirrup-bender/);
    await anna.sees("Nothing is released");
  });

  await step("drops a file, sees its finding on the drawing, and cancels that bar", async () => {
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "hall-7.pxml"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, orderWith(6));
    await anna.sees("Some of it cannot be made");
    await anna.sees(MARKUP, "main");
    assert.equal(await page.locator("img[src=x]").count(), 0);
    await anna.look("order");
    await anna.tap(/^C1-hook/);
    await anna.sees("1", ".finding.error .spot");
    await anna.look("finding");
    await anna.tap("Cancel item");
    await anna.sees("is not made");
    await anna.tap("Cancel item");
    await anna.sees("Cancelled", "main");
  });

  await step("puts the stirrups first, plays them ahead, and releases the order", async () => {
    await anna.open("Queue");
    await anna.tap(/^C1-stirrup/);
    await anna.tap("To the end");
    await anna.sees(MARKUP, ".row:first-child");
    await anna.tap("To the front");
    await anna.sees("C1-stirrup", ".row:first-child");
    await anna.tap("Play ahead");
    await anna.sees("Within tolerance");
    await anna.look("ahead");
    await anna.tap("Close");
    // The arrows move up into the place of this button.
    const placed: string[] = [];
    page.on("request", (request) => request.url().endsWith("/place") && placed.push(request.url()));
    await anna.tapTwice(anna.button("Release order"), () => anna.sees(/^after \d/, "aside"), 0.9);
    await anna.look("queue");
    assert.deepEqual(placed, []);
  });

  await step("is stopped by a wrong coil, and loads the right one", async () => {
    await anna.open("Machine");
    await anna.tap("Coil");
    await changeCoil("12 mm B500B", "K-1", "H-1200");
    await anna.tap("Start");
    await anna.sees(/8 mm B500B/, ".notice.bad");
    await anna.look("wrong-coil");
    await anna.tap(page.locator(".notice button"));
    await anna.tap("Coil");
    await changeCoil("8 mm B500B", "K-2", "H-0800");
  });

  await step("checks the first piece, corrects the machine, and scraps that piece", async () => {
    await anna.tap("One piece, then hold");
    await inState("Held");
    // It bends two strands at once.
    await counts(2);
    await anna.tap("Check piece");
    await anna.enter(/^Measured angle/, "45");
    await anna.tap("Apply correction");
    await anna.sees("not plausible", ".notice.bad");
    await anna.tap(page.locator(".notice.bad button"));
    await anna.tap("Inside angle");
    await anna.enter(/^Measured angle/, "90.1");
    await anna.look("check");
    await anna.tap("Apply correction");
    await anna.isTold("Corrected: Ø8 · K-2 · Angle +0.1°");
    await anna.tap("Check piece");
    await anna.sees("Corrected since this piece was made");
    await anna.look("check-again");
    await anna.tap("Close");
    await anna.tap("Scrap");
    await anna.tap("Wrong angle");
    await anna.look("scrap");
    await anna.tap("Scrap and remake");
    await counts(1);
  });

  await step("holds in the middle of a piece, which a scanner does not undo", async () => {
    await setSpeed("20");
    await anna.tapTwice(anna.button("Slower"), () => anna.sees("10 %", ".override"));
    await anna.tap("Resume");
    await eventually("a stirrup is half bent", async () => ((await machine()).current?.operation ?? 0) >= 5);
    assert.equal((await machine()).override_percent, 10);
    // However slow this computer is, the piece then waits for the tap.
    await station.call(`${MACHINE}/override`, { percent: 0 });
    // Hold gets through while the station refuses all reading.
    await page.route(/api\/(session|machines)$/, (route) => route.fulfill({ status: 429 }));
    await anna.sees("No connection to the station");
    await anna.tap(page.locator(".head .hold"));
    await eventually("it is held", async () => (await machine()).state === "Held");
    await page.unrouteAll({ behavior: "wait" });
    await page.locator(".no-connection").waitFor({ state: "detached" });
    await inState("Held");
    await anna.look("machine");
    await anna.button("Resume").focus();
    await anna.scan("no tag at all");
    await anna.tap(page.locator(".notice.bad button"));
    assert.equal((await machine()).state, "Held");
  });

  await step("sees the power go, and judges the pieces in doubt", async () => {
    await station.kill();
    await anna.sees("No connection to the station");
    assert.ok(await anna.button("Resume").isDisabled());
    await anna.tap("Hold");
    await anna.isTold("The hold is not confirmed");
    await anna.look("lost");
    await start();
    await anna.logIn("anna", PASSWORD);
    await anna.button("Judge pieces").waitFor();
    await anna.look("alarm");
    await anna.tap("Judge pieces");
    await page.locator(".dialog .row").first().waitFor();
    await anna.look("doubts");
    await anna.tap(anna.front.getByRole("button", { name: "Scrap" }).last());
    await page.locator(".alarm").waitFor({ state: "detached" });
  });

  await step("decides on a revision, and finishes on a second coil", async () => {
    await anna.open("Orders");
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "hall-7b.pxml", mimeType: "text/xml", buffer: Buffer.from(orderWith(7)) });
    await anna.tap("Compare and decide");
    await page.locator("tr.changed").first().waitFor();
    await anna.look("revision");
    await anna.tap("Keep the old one");
    await anna.open("Machine");
    await setSpeed("100");
    await anna.tap("Resume");
    await anna.tap("Change coil");
    await changeCoil("10 mm B500B", "K-3", "H-1000");
    await anna.tap(/^(Start|Resume)$/);
    await inState("Finished");
  });

  await step("reads the return, the tags, a heat's pieces and the shift report", async () => {
    const sum = (): number => Object.values(returned(station)).reduce((all, count) => all + count, 0);
    await eventually("all is returned", () => sum() >= 9);
    assert.deepEqual(
      Object.entries(returned(station)).map(([id, count]) => [id.slice(0, 7), count]),
      [
        ["C1-stir", 6],
        ["&lt;img", 3],
      ],
    );
    assert.equal((await station.call<Order>("/api/orders/1")).state, "done");
    await anna.tap("Tags");
    await page.frameLocator("iframe").getByText("3 pieces").waitFor();
    await anna.look("tags");
    await page.locator("iframe").evaluate(({ contentWindow: sheet }: HTMLIFrameElement) => {
      const printed: string[] = [];
      Object.assign(window, { printed });
      sheet?.addEventListener("beforeprint", () => printed.push(sheet.document.body.innerText));
    });
    await anna.tapTwice(anna.button("Print"), () => page.waitForFunction("printed.length > 0"));
    const printed = await page.evaluate<string[]>("printed");
    assert.equal(printed.length, 1);
    assert.ok(printed[0]?.includes(MARKUP));
    await anna.tap("Close");
    await anna.open("Records");
    await anna.write("Search for", "H-1000");
    await anna.tap("Search");
    await anna.sees("K-3", "main");
    assert.equal(await page.locator("main .row").count(), 3);
    await anna.look("records");
    const [download] = await Promise.all([page.waitForEvent("download"), anna.tap("Save as CSV")]);
    assert.match(readFileSync(await download.path(), "utf8"), /anna.*H-0800|H-0800.*anna/);
  });

  await step("types a bar, scans a tag, and books stock", async () => {
    await anna.open("New bar");
    await page.locator(".tile").first().waitFor();
    await anna.look("shapes");
    await anna.tap(page.locator(".tile").first());
    await anna.enter(/^a ?\d/, "1250");
    await anna.sees("Cut length 1250 mm");
    await anna.look("typed-bar");
    await anna.tap("Add to the queue");
    await anna.sees("Released", "main header");
    await anna.scan(TAG);
    await anna.isTold("Scanned and loaded: 7");
    await anna.open("Stock");
    await anna.tap("Add stock");
    await anna.write("Material, such as HEB200 S355", "IPE300 S355J2");
    await anna.enter(/^Length/, "6000");
    await anna.tap("Add stock");
    await anna.sees("6000 mm", "main .row");
    await anna.look("stock");
  });

  await step("is told why a file is of no use, aborts, and moves a bar to another machine", async () => {
    await anna.open("Queue");
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("no order") });
    await page.locator(".dialog .finding.error").waitFor();
    await anna.look("rejected");
    await anna.tap("Close");
    const bracket = ["K1.xas", "K10.nc1", "K11.nc1", "K12.nc1"].map((name) =>
      projectPath(`examples/steel/bracket/${name}`),
    );
    await page.locator("input[type=file]").setInputFiles(bracket);
    await anna.isTold("Nothing was loaded: K1.xas needs the other files");
    await anna.tap(page.locator(".notice button"));
    await anna.tap(/^Straight/);
    await anna.tap("Move");
    await anna.look("move");
    await anna.tap(/^bar-bender/);
    await anna.isTold("Items moved: 1");
    await anna.open("Machine");
    await anna.tap("Abort");
    await anna.sees("This is no emergency stop");
    await anna.tap("Abort");
    await anna.sees("The job was aborted", ".alarm");
    await anna.tap("Reset");
    await inState("Ready");
  });

  await step("confirms the counts after a restore", async () => {
    const scanned = (await station.call<Order[]>("/api/orders?open=true")).at(-1);
    station.run(["backup", "backup.db"]);
    await station.kill();
    station.run(["restore", "backup.db"]);
    await start();
    await anna.logIn("anna", PASSWORD);
    await anna.open("Orders");
    await anna.tap(/Confirm counts/);
    await anna.sees("restored from a backup");
    await anna.tap("Confirm counts");
    await anna.enter(/^Good pieces/, "1");
    await anna.look("restore");
    await anna.tap("Confirm counts");
    await anna.sees("1 of 2", "main section .row");
    await anna.sees("1 of 2", "main h1");
    assert.equal((await station.call<Order>(`/api/orders/${scanned?.id}`)).items[0]?.made, 1);
    await anna.leave();
  });

  await step("shows marks with a script, quotes, a formula, a line break or a path as text", async () => {
    const marks = ["<script>a()</script>", `"b' onfocus="c()`, "=cmd|d", "e\nf", "../../g"];
    const inXml = (mark: string): string => mark.replace(/[<"\n]/g, (letter) => `&#${letter.charCodeAt(0)};`);
    const bars = marks.map((mark) => bar(inXml(mark), 1, 10, segments([0, 500])));
    const { id } = await station.call<{ id: number }>(
      "/api/orders?name=marks.pxml",
      orderWith(1)
        .replace("Hall-7", "Hall-8")
        .replace(/<Bar.*<\/Bar>/s, bars.join("")),
    );
    const reader = await Operator.at(browser, `${station.url}/#orders/${id}`);
    await reader.logIn("guest", PASSWORD);
    for (const mark of marks) await reader.sees(mark, "main");
    assert.equal(await reader.page.locator("main script, [onfocus]").count(), 0);
    await reader.leave();
  });

  await step("a viewer reads German, without WebGL, and can work nothing", async () => {
    await station.load("reinforcement/wall.pxml");
    const guest = await Operator.at(browser, `${station.url}/#machine/stirrup-bender`, "de-DE");
    await guest.page.evaluate(() => void (HTMLCanvasElement.prototype.getContext = () => null));
    await guest.logIn("guest", PASSWORD);
    await guest.page.locator("img.drawing").waitFor();
    assert.ok(await guest.button("Start").isDisabled());
    await guest.look("de-machine");
    for (const screen of ["Vorrat", "Aufträge", "Neues Eisen", "Lager", "Nachweise"]) {
      await guest.open(screen);
      await guest.front.locator(".row, .tile, .search").first().waitFor();
      await guest.look(`de-${screen}`);
    }
    await guest.page.goto(`${station.url}/#orders/1`);
    await guest.tap(/^C1-hook/);
    await guest.sees(/Dorn|Radius/, ".finding");
    await guest.look("de-finding");
    await guest.leave();
  });
});
