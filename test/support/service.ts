import express from "express";
import { onTestFinished, vi } from "vitest";
import { printRouter, type PrintRouterOptions } from "../../src/index.js";
import { folderWith } from "./apps.js";
import { listen } from "./servers.js";

/** The service in this process, at the paths of `truescale serve`, for the length of a test. */
export async function serviceWith(files: Record<string, string>, options: PrintRouterOptions = {}) {
  const router = printRouter({ apps: folderWith(files), data: folderWith(), ...options });
  onTestFinished(() => router.close());
  const origin = await listen(express().use(["/print", "/sec/print", "/pdf"], router));
  const call = (path: string, headers = {}, method = "GET") =>
    fetch(new URL(path, origin), { method, headers });
  const post = (path: string, body: unknown, headers = {}) =>
    fetch(new URL(path, origin), { method: "POST", headers, body: JSON.stringify(body) });
  const json = async (path: string, headers = {}) => (await call(path, headers)).json();
  const ended = (statusURL: string, headers = {}) =>
    vi.waitUntil(() => json(statusURL, headers).then((status) => status.done && status), 30_000);
  return { origin, call, post, json, ended };
}

/** The body of an answer that must be a success. */
export async function documentOf(answer: Response | Promise<Response>) {
  const response = await answer;
  if (response.status !== 200) throw new Error(`${response.status} ${await response.text()}`);
  return Buffer.from(await response.arrayBuffer());
}
