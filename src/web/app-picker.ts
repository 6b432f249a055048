import type { JsonObject } from "../json-values.js";
import type { App, Layout } from "./capabilities.js";
import { byId, setOptions, showProblem } from "./dom.js";
import type { Draft } from "./draft.js";
import { fitToLayout } from "./layout-fitting.js";
import { parseRequest, valueAt } from "./request-json.js";
import { fetchApp, fetchAppIds } from "./service.js";

const DEFAULT_APP = "default";
const PLAIN_EXAMPLE = "requestData";
const NO_EXAMPLE = "";

/** Chooses the app, its layout and the request to start from. */
export class AppPicker {
  readonly #draft: Draft;
  readonly #apps = byId("app", HTMLSelectElement);
  readonly #layouts = byId("layout", HTMLSelectElement);
  readonly #examples = byId("example", HTMLSelectElement);
  readonly #problem = byId("app-problem", HTMLElement);
  readonly #setAside = new Map<string, unknown>();
  #ids: string[] = [];
  #wantedId = new URLSearchParams(location.search).get("app") ?? DEFAULT_APP;
  /** The example that the request still is, untouched. */
  #example = NO_EXAMPLE;
  #loadCount = 0;

  constructor(draft: Draft) {
    this.#draft = draft;
    this.#apps.addEventListener("change", () => {
      this.#wantedId = this.#apps.value;
      void this.load();
    });
    this.#layouts.addEventListener("change", () => this.#switchLayout(this.#layouts.value));
    this.#examples.addEventListener("change", () => {
      if (this.#examples.value !== NO_EXAMPLE) this.#start(draft.app, this.#examples.value);
    });
    draft.onChange(({ kind }) => {
      if (kind === "field") this.#example = NO_EXAMPLE;
      this.#show();
    });
  }

  /** Whether the draft is of the chosen app, which it is not while that one fails to load. */
  get isReady(): boolean {
    return this.#draft.app.id === this.#wantedId;
  }

  /** Reads the chosen app anew, and gives false if it then shows a fault. An edited request stays. */
  async load(): Promise<boolean> {
    const turn = ++this.#loadCount;
    try {
      this.#ids = await fetchAppIds();
      setOptions(this.#apps, this.#ids, this.#wantedId);
      const app = await fetchApp(this.#wantedId);
      if (turn !== this.#loadCount) return true;
      showProblem(this.#problem);
      const { id, examples } = this.#draft.app;
      const example = this.#example;
      if (app.id !== id) return this.#start(app, firstExampleOf(app));
      const saved = app.examples.get(example) === examples.get(example) ? undefined : exampleOf(app, example);
      if (saved) this.#replace(app, saved, example);
      else this.#draft.updateApp(app);
      return true;
    } catch (thrown) {
      if (turn !== this.#loadCount) return true;
      showProblem(this.#problem, thrown);
      return false;
    }
  }

  /** Takes a pasted request as it is, in the app that it names if this service has that. */
  async adopt(request: JsonObject): Promise<void> {
    const named = valueAt(request, ["app"]);
    const app = await fetchApp(this.#ids.find((id) => id === named) ?? this.#wantedId);
    this.#loadCount++;
    this.#replace(app, request, NO_EXAMPLE);
  }

  /** Says whether the example could be read. If not, the request is a blank one. */
  #start(app: App, example: string): boolean {
    let problem: unknown;
    let request: JsonObject | undefined;
    try {
      request = exampleOf(app, example);
    } catch (thrown) {
      problem = thrown;
    }
    if (!request) {
      request = { layout: "", attributes: {} };
      const [to] = app.layouts;
      if (to) fitToLayout(request, { from: undefined, to, setAside: new Map() });
    }
    this.#replace(app, request, example);
    showProblem(this.#problem, problem);
    return problem === undefined;
  }

  #replace(app: App, request: JsonObject, example: string): void {
    this.#wantedId = app.id;
    this.#example = example;
    this.#setAside.clear();
    showProblem(this.#problem);
    history.replaceState(null, "", app.id === DEFAULT_APP ? "./" : `?app=${encodeURIComponent(app.id)}`);
    this.#draft.replace(app, request);
  }

  #switchLayout(name: string): void {
    const { app, request, layout: from } = this.#draft;
    const to = app.layouts.find((layout) => layout.name === name);
    if (!to) return;
    fitToLayout(request, { from, to, setAside: this.#setAside, example: exampleFor(app, to) });
    this.#example = NO_EXAMPLE;
    this.#draft.replace(app, request);
  }

  #show(): void {
    const { app, layoutName } = this.#draft;
    setOptions(this.#apps, this.#ids, this.#wantedId);
    setOptions(
      this.#layouts,
      app.layouts.map(({ name }) => name),
      layoutName,
    );
    setOptions(this.#examples, [...app.examples.keys()], this.#example, (name) =>
      name === NO_EXAMPLE ? "Your own request" : fileOf(name),
    );
    byId("example-field", HTMLElement).hidden = app.examples.size === 0;
  }
}

function fileOf(example: string): string {
  return example === PLAIN_EXAMPLE ? `${PLAIN_EXAMPLE}.json` : `${PLAIN_EXAMPLE}-${example}.json`;
}

function firstExampleOf({ examples }: App): string {
  return examples.has(PLAIN_EXAMPLE) ? PLAIN_EXAMPLE : ([...examples.keys()][0] ?? NO_EXAMPLE);
}

function exampleOf({ examples }: App, name: string): JsonObject | undefined {
  const text = examples.get(name);
  return text === undefined ? undefined : parseRequest(text, fileOf(name));
}

function exampleFor(app: App, layout: Layout): JsonObject | undefined {
  for (const name of app.examples.keys()) {
    try {
      const request = exampleOf(app, name);
      if (valueAt(request, ["layout"]) === layout.name) return request;
    } catch {
      // Its error shows when it is chosen.
    }
  }
  return undefined;
}
