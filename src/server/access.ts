// What an app's `access` and `allowedReferers` let a caller do.
import type { Request } from "express";
import type { App, Layout } from "../app/config/load-app.js";
import type { RequiredRoles } from "../jobs/job.js";
import type { Caller } from "./callers.js";
import { HttpError } from "./http-error.js";

const CHALLENGE = { "WWW-Authenticate": 'Basic realm="truescale", charset="UTF-8"' };

export function rolesNeededFor(...guarded: readonly (App | Layout | undefined)[]): RequiredRoles {
  return guarded.flatMap((each) => (each?.access ? [each.access] : []));
}

function holds({ roles = [] }: Caller, needed: RequiredRoles): boolean {
  return needed.every((list) => roles.some((role) => list.length === 0 || list.includes(role)));
}

/** The app with only the layouts that the caller may print. */
export function visibleTo(caller: Caller, app: App): App {
  const open = [...app.layouts].filter(([, layout]) => holds(caller, rolesNeededFor(app, layout)));
  return { ...app, layouts: new Map(open) };
}

export function demandLogin({ roles, couldLogIn }: Caller, what: string): void {
  if (roles) return;
  const fix = couldLogIn
    ? "Log in, with a right name and password"
    : "Nobody can log in until the operator starts the service with --users or --roles-header";
  throw new HttpError(401, `access: ${what} needs a login. ${fix}.`, CHALLENGE);
}

export function demandRoles(caller: Caller, needed: RequiredRoles, what: string): void {
  if (holds(caller, needed)) return;
  demandLogin(caller, what);
  throw new HttpError(403, `access: ${what} needs a role that you lack. Ask the operator for it.`);
}

export async function demandReferer(request: Request, { allowsReferer }: App): Promise<void> {
  if (!allowsReferer) return;
  const referer = request.get("Referer") ?? "http://localhost/";
  // Matchers take a URL without a host for a file of the app.
  if (/^https?:/i.test(referer) && URL.canParse(referer) && (await allowsReferer(new URL(referer)))) return;
  throw new HttpError(403, "Invalid referrer. Call from a page that the app's allowedReferers lists.");
}

/** A shared cache must not give one caller's answer to another. */
export function cacheControlFor(app: App): string {
  const isGuarded = app.allowsReferer ?? rolesNeededFor(app, ...app.layouts.values())[0];
  return isGuarded ? "private, no-cache" : "max-age=3600";
}
