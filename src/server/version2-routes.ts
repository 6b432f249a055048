// The routes of MapFish Print 2, and under /dep those of its emulation in version 3, which differ in details.
import { Router, type Request, type Response } from "express";
import { MEDIA_TYPES_BY_FORMAT } from "../app/capabilities.js";
import type { App } from "../app/config/load-app.js";
import { mainMapOf } from "../app/version2/layout-parts.js";
import type { Job } from "../jobs/job.js";
import { requestError } from "../print-error.js";
import { quote } from "../quoting.js";
import { visibleTo } from "./access.js";
import type { Answer } from "./answers.js";
import { HttpError, NOT_CACHED } from "./http-error.js";
import { takeBody } from "./intake.js";
import type { PrintDesk } from "./print-desk.js";
import { sendDocument, setWarningsHeader } from "./send-document.js";

/** Clients need a list to choose from, though any scale prints. */
const USUAL_SCALES = [1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((power) =>
  [0.5, 1, 2, 2.5].map((factor) => factor * power),
);
const SCRIPT_NAME = /^[A-Za-z_$][\w$]{0,99}(\.[A-Za-z_$][\w$]{0,99}){0,9}$/;

export function version2Routes(desk: PrintDesk): Router {
  const router = Router();

  const printNow = async (request: Request, response: Response): Promise<Job> => {
    const body = await takeBody(request, { isVersion2: true });
    const format = body.head.outputFormat?.toLowerCase() || "pdf";
    const renames = (name: string): string =>
      name.toLowerCase().endsWith(`.${format}`) ? name.slice(0, -format.length - 1) : name;
    return desk.printNow(request, response, body, {
      app: body.head.app ?? queryText(request, "app"),
      format,
      renames,
    });
  };

  const route = (path: string): ReturnType<Router["route"]> =>
    router.route<string>(`{/dep}${path}`).all((request, response, next) => {
      response.set("Cache-Control", NOT_CACHED);
      if (!isEmulation(request)) response.locals.errorHeading = "Error while generating PDF:";
      next();
    });

  route("/info.json").get(async (request, response) => {
    const app = await desk.openApp(request, queryText(request, "app"));
    const info = infoOf(visibleTo(await desk.callerOf(request), app), request);
    const name = queryText(request, "var");
    if (name === undefined) return void response.json(info);
    if (!SCRIPT_NAME.test(name))
      throw requestError("var", `${quote(name)} is not a variable's name`, "Give one like printCapabilities");
    const declaration = isEmulation(request) && !name.includes(".") ? "var " : "";
    // A page may paste the script into itself, and may be in any encoding.
    const json = JSON.stringify(info).replace(
      /[<>&]|[^ -~]/g,
      (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    response.type("text/javascript").send(`${declaration}${name}=${json};`);
  });

  route("/create.json").post(async (request, response) => {
    const base = baseUrlOf(request);
    const job = await printNow(request, response);
    const extension = !isEmulation(request) && job.state.status === "finished" && job.state.result.format;
    const answer: Answer<"Version2Created"> = {
      getURL: `${base}/${job.ref}${extension ? `.${extension}` : ""}.printout`,
    };
    setWarningsHeader(job, request, response);
    response.json(answer);
  });

  const printAndSend = async (request: Request, response: Response): Promise<void> =>
    sendDocument(await printNow(request, response), desk.queue, request, response);
  route("/print.pdf").get(printAndSend).post(printAndSend);

  route("/:id.printout").get(async (request, response) => {
    const { id } = request.params as { id: string };
    const job = (await desk.find(request, id.replace(/\.\w+$/, ""))) ?? (await desk.find(request, id));
    if (!job) throw new HttpError(404, `There is no print ${quote(id)}, or no longer. Print it again.`);
    await sendDocument(job, desk.queue, request, response);
  });

  return router;
}

const isEmulation = ({ path }: Request): boolean => /^\/dep\//i.test(path);

function queryText({ query }: Request, name: string): string | undefined {
  const value = [query[name]].flat()[0];
  return typeof value === "string" && value ? value : undefined;
}

/** A client behind a proxy says in `url` which address it called. */
function baseUrlOf(request: Request): string {
  const url = queryText(request, "url");
  if (url === undefined) {
    if (isEmulation(request)) return `${request.baseUrl}/dep`;
    return `${request.host ? `${request.protocol}://${request.host}` : ""}${request.baseUrl}`;
  }
  // Clients open what is made of it, and must not be sent to a javascript: address.
  if (!/^(https?:\/\/|[^:]*$)/i.test(url))
    throw requestError("url", `${quote(url)} is not an http address`, "Give the address that you called");
  return url.replace(/\?.*/s, "").replace(/\/(info\.json|create\.json)?$/, "");
}

function infoOf(app: App, request: Request): Answer<"Version2Info"> {
  const layouts = [...app.layouts.keys()]
    .sort()
    .map((name) => ({ name, map: mainMapOf(app.layouts.get(name)!) }));
  const maps = layouts.flatMap(({ map }) => map ?? []);
  const scales = (maps.find((map) => map.scales)?.scales ?? USUAL_SCALES).toSorted((a, b) => a - b);
  const formats = [...MEDIA_TYPES_BY_FORMAT.keys()].sort();
  const base = baseUrlOf(request);
  return {
    scales: isEmulation(request)
      ? scales
          .toReversed()
          .map((scale) => String(Number(scale.toFixed(2))))
          .map((value) => ({ name: `1:${value}`, value }))
      : scales.map((scale) => ({
          name: `1:${scale.toLocaleString("en-US")}`,
          value: Number.isInteger(scale) ? scale.toFixed(1) : String(scale),
        })),
    dpis: (maps[0]?.dpis ?? []).map((dpi) => ({ name: String(dpi), value: String(dpi) })),
    // Clients choose the first.
    outputFormats: [...new Set(["pdf", ...formats])].map((name) => ({ name })),
    layouts: layouts.map(({ name, map }) => ({
      name,
      map: map && { width: map.widthPt, height: map.heightPt },
      rotation: true,
    })),
    printURL: `${base}/print.pdf`,
    createURL: `${base}/create.json`,
    app: isEmulation(request) ? undefined : queryText(request, "app"),
  };
}
