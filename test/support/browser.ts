// The page in Debian's Chromium, served by the real command.
import { on } from "node:events";
import { chromium, type Browser, type BrowserContextOptions, type Page } from "playwright-core";
import { expect, onTestFinished, type TestContext } from "vitest";
import { folderWith } from "./apps.js";
import { start } from "./command-line.js";
import { readPng } from "./pictures.js";
import { requireProgram } from "./viewers.js";

const CHROMIUM = "/usr/bin/chromium";
export const PATIENTLY = { timeout: 30_000 };

let browser: Promise<Browser> | undefined;

export async function closeBrowser() {
  await (await browser)?.close();
}

/** Gives the address of the page. */
export async function servePage(args: string[] = [], env = {}) {
  const child = start(["serve", "--port", "0", "--data", folderWith(), ...args], folderWith(), env);
  child.stderr.resume();
  let output = "";
  for await (const [chunk] of on(child.stdout, "data", { close: ["end"] })) {
    const base = /listening at (http:\S+\/)print/.exec((output += chunk))?.[1];
    if (base) return base;
  }
  throw new Error(`the service ended: ${output}`);
}

/** A request beyond the service and `servers`, a script error or a breach of the policy fails the test. */
export async function openPage(
  url: string,
  testContext: TestContext,
  { servers = [], ...options }: BrowserContextOptions & { servers?: string[] } = {},
) {
  requireProgram(CHROMIUM, "chromium", testContext);
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  browser ??= chromium.launch({ executablePath: CHROMIUM, args });
  const context = await (
    await browser
  ).newContext({
    viewport: { width: 1200, height: 760 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const faults: string[] = [];
  const isForeign = ({ href, protocol }: URL) =>
    protocol.startsWith("http") && ![new URL(".", url).href, ...servers].some((own) => href.startsWith(own));
  await context.route(isForeign, (route) => {
    faults.push(`request to ${route.request().url()}`);
    return route.abort();
  });
  const page = await context.newPage();
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const textOf = (page: Page, selector: string) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join("\n"), PATIENTLY);

export async function paste(page: Page, request: object | string) {
  await page.click("#open-request");
  await page.fill("#request-text", typeof request === "string" ? request : JSON.stringify(request));
  await page.click("#use-request");
  await page.waitForSelector("#request-dialog", { state: "hidden" });
}

export async function copied(page: Page, kind: "json" | "curl") {
  await page.click("#open-request");
  await page.click(`#copy-${kind}`);
  await textOf(page, "#copied").toContain("copied");
  await page.click("#close-request");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** The picture that the page shows in the pane of that name. */
export async function shownPicture(page: Page, pane: string) {
  const src = await page
    .locator(`[aria-label="${pane}"] img`)
    .evaluate((image) => (image as HTMLImageElement).src);
  return readPng(new Uint8Array(await (await fetch(src)).arrayBuffer()));
}
