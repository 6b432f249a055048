import { loadApp, type App } from "../app/config/load-app.js";
import type { Restriction } from "../app/config/service-keys.js";
import { HttpError } from "./http-error.js";

/** The app as the service may offer it. */
export async function loadServedApp(configPath: string): Promise<App> {
  const app = await loadApp(configPath);
  refuseRestricted(app);
  return app;
}

/** Printing for everyone what an app keeps for some would be worse than printing for nobody. */
export function refuseRestricted({ restriction }: { readonly restriction?: Restriction }): void {
  if (!restriction) return;
  const { key, place } = restriction;
  throw new HttpError(
    403,
    `${place}: this service cannot check ${key}, so it refuses what that key guards. ` +
      `Make the check in a proxy and remove the key, or print from the command line.`,
  );
}
