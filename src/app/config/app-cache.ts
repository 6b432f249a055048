import { readFile } from "node:fs/promises";
import { hearingGuesses, tellGuess, type Guess } from "../../guesses.js";
import { loadApp, type App } from "./load-app.js";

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
  // The loader knows what to do with a folder, and what to say of a missing file.
  const config = await readFile(configPath).catch(() => undefined);
  const earlier = kept.get(configPath);
  if (earlier && config?.equals(earlier.config)) {
    earlier.guesses.forEach(tellGuess);
    return earlier.app;
  }
  kept.delete(configPath);
  const guesses: Guess[] = [];
  const app = await hearingGuesses(
    (guess) => guesses.push(guess),
    () => loadApp(configPath),
  );
  if (kept.size >= MOST_KEPT_APPS) kept.clear();
  // An edit during the load would tie the new app to the old bytes, which may come back.
  const isSettled = config?.equals(await readFile(configPath).catch(() => Buffer.alloc(0)));
  if (config && isSettled && !app.mayReadOtherFiles) kept.set(configPath, { config, app, guesses });
  return app;
}
