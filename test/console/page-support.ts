import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { startBrowser } from "../support/browser.ts";
import { type Running, startCli } from "../support/cli.ts";

export interface Served extends Running {
  url: URL;
}

export async function serve(folder: string, ...args: string[]): Promise<Served> {
  const port = args.includes("--port") ? [] : ["--port", "0"];
  const running = startCli(["console", "--dir", folder, ...port, ...args]);
  const url = await new Promise<URL>((resolve, reject) => {
    running.child.stdout.once("data", (text) => resolve(new URL(/http:\S+/.exec(text)![0])));
    running.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { ...running, url };
}

export interface PageOptions {
  width?: number;
  /** Console errors that the test provokes. */
  tolerate?: RegExp;
  /** One more origin that the page may ask. */
  alsoAsks?: string;
}

/** For a suite. A page fails its test if it logs an error, throws, opens a dialog or asks another server. */
export function useBrowser(): (served: Served, options?: PageOptions) => Promise<Page> {
  let browser: Browser;
  beforeAll(async () => void (browser = await startBrowser()));
  afterAll(() => browser?.close());

  return async ({ url }, { width = 1280, tolerate, alsoAsks } = {}) => {
    const page = await browser.newPage({ viewport: { width, height: 800 }, timezoneId: "UTC" });
    const faults: string[] = [];
    const checkHost = (address: string) => {
      const { host, origin, protocol } = new URL(address);
      if (protocol !== "data:" && host !== url.host && origin !== alsoAsks) faults.push(`asked ${address}`);
    };
    page.on("request", (request) => checkHost(request.url()));
    page.on("websocket", (socket) => checkHost(socket.url()));
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on("console", (message) => {
      if (message.type() === "error" && !tolerate?.test(message.text())) faults.push(message.text());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url.href);
    return page;
  };
}

/** The visible text of all that match, with its spaces tidied, for `expect.poll`. */
export function textOf(page: Page, selector: string): () => Promise<string> {
  return async () => (await page.locator(selector).allInnerTexts()).join(" | ").replace(/\s+/g, " ").trim();
}

export function expectDecision(page: Page, decision: string): Promise<void> {
  return expect.poll(textOf(page, "#decision")).toBe(decision);
}

export async function retype(page: Page, editor: "Policy" | "Subscription", text: string): Promise<void> {
  await page.getByRole("textbox", { name: editor }).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Drags a file over the page, and lets go of it on one of the two places that are then offered. */
export async function drop(
  page: Page,
  zone: "track" | "fence",
  name: string,
  content: string | Uint8Array,
): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]] as const,
  );
  await page.dispatchEvent("#map", "dragenter", { dataTransfer });
  await page.locator(`#drop-${zone}`).waitFor();
  await page.dispatchEvent(`#drop-${zone}`, "drop", { dataTransfer });
}
