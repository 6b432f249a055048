import type { JsonObject } from "../json-values.js";
import { defaultOf, mainMapOf, type App, type Attribute, type Layout } from "./capabilities.js";
import { asText, setAt, valueAt, type Path } from "./request-json.js";

export type Change =
  /** Another request or layout. */
  | { readonly kind: "request" }
  /** The same request, after the app's files changed. */
  | { readonly kind: "app" }
  | { readonly kind: "field"; readonly path: Path; readonly isByDragging: boolean };

/** The request that the page is making. Every control reads and writes this one object. */
export class Draft {
  #app: App = { id: "", layouts: [], formats: [], examples: new Map() };
  #request: JsonObject = {};
  readonly #listeners: ((change: Change) => void)[] = [];

  get app(): App {
    return this.#app;
  }

  get request(): JsonObject {
    return this.#request;
  }

  get layoutName(): string {
    return asText(this.get(["layout"]));
  }

  get layout(): Layout | undefined {
    return this.#app.layouts.find(({ name }) => name === this.layoutName);
  }

  get map(): Attribute | undefined {
    return mainMapOf(this.layout);
  }

  onChange(listener: (change: Change) => void): void {
    this.#listeners.push(listener);
  }

  replace(app: App, request: JsonObject): void {
    [this.#app, this.#request] = [app, request];
    this.#tell({ kind: "request" });
  }

  updateApp(app: App): void {
    this.#app = app;
    this.#tell({ kind: "app" });
  }

  get(path: Path): unknown {
    return valueAt(this.#request, path);
  }

  set(path: Path, value: unknown): void {
    setAt(this.#request, path, value);
    this.#tell({ kind: "field", path, isByDragging: false });
  }

  /** What the main map prints with: the request's value, else the layout's. */
  mapField(field: string): unknown {
    const { map } = this;
    return map && (this.get(["attributes", map.name, field]) ?? defaultOf(map, field));
  }

  setMapFields(fields: JsonObject, { isByDragging = false } = {}): void {
    const { map } = this;
    if (!map) return;
    for (const [field, value] of Object.entries(fields))
      setAt(this.#request, ["attributes", map.name, field], value);
    this.#tell({ kind: "field", path: ["attributes", map.name], isByDragging });
  }

  #tell(change: Change): void {
    for (const listener of this.#listeners) listener(change);
  }
}
