import { readFile } from "node:fs/promises";
import { hearingGuesses, tellGuess, type Guess } from "../../guesses.js";
import { configFileAt, loadApp, type App } from "./load-app.js";

const MOST_KEPT_APPS = 200;

interface KeptApp {
  readonly config: Buffer;
  readonly app: App;
  /** Every job is told them, and not only the one that loaded the app. */
  readonly guesses: readonly Guess[];
}

const kept = new Map<string, KeptApp>();

/**
 * An app as its config is now, which is only checked again once it has changed. The bytes are compared, since
 * a time of modification misses quick edits and files that were copied with their old time.
 */
export async function currentApp(configPath: string): Promise<App> {
  const path = await configFileAt(configPath);
  // The loader knows what to say of a missing file.
  const config = await readFile(path).catch(() => undefined);
  const earlier = kept.get(path);
  if (earlier && config?.equals(earlier.config)) {
    earlier.guesses.forEach(tellGuess);
    return earlier.app;
  }
  kept.delete(path);
  const guesses: Guess[] = [];
  const app = await hearingGuesses(
    (guess) => guesses.push(guess),
    () => loadApp(configPath),
  );
  if (kept.size >= MOST_KEPT_APPS) kept.clear();
  // An edit during the load would tie the new app to the old bytes, which may come back.
  const isSettled = config?.equals(await readFile(path).catch(() => Buffer.alloc(0)));
  if (config && isSettled && !app.mayReadOtherFiles) kept.set(path, { config, app, guesses });
  return app;
}
