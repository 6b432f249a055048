// What capabilities.json says, as far as the page reads it.

export interface Parameter {
  readonly type: string;
  readonly default?: unknown;
  readonly isArray?: boolean;
  readonly embeddedType?: Readonly<Record<string, unknown>>;
}

export interface Attribute extends Parameter {
  readonly name: string;
  readonly clientParams?: Readonly<Record<string, Parameter>>;
  readonly clientInfo?: {
    readonly maxDPI?: number;
    readonly dpiSuggestions?: readonly number[];
    readonly scales?: readonly number[];
  };
}

export interface Layout {
  readonly name: string;
  readonly attributes: readonly Attribute[];
}

export interface App {
  readonly id: string;
  readonly layouts: readonly Layout[];
  readonly formats: readonly string[];
  /** JSON text by name. */
  readonly examples: ReadonlyMap<string, string>;
}

export function mapsOf(layout: Layout | undefined): Attribute[] {
  return layout?.attributes.filter(({ type }) => type === "MapAttributeValues") ?? [];
}

/** The one that the page frames. */
export function mainMapOf(layout: Layout | undefined): Attribute | undefined {
  const maps = mapsOf(layout);
  return maps.find(({ name }) => name === "map") ?? maps[0];
}

export function defaultOf(attribute: Attribute | undefined, field: string): unknown {
  return attribute?.clientParams?.[field]?.default ?? undefined;
}
