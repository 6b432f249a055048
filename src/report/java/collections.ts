// Lists, sets and maps.
import { Kind, tableOf, type JavaClasses, type StaticMethod } from "./kinds.js";
import { compareTo, hashCode } from "./ordering.js";
import {
  areEqual,
  arrayOf,
  asIndex,
  checkItemCount,
  isArray,
  isObjectOf,
  JavaFault,
  JavaNumber,
  JavaObject,
  joinTexts,
  keyOf,
  mismatch,
  nonNull,
  numberIn,
  toText,
} from "./values.js";
import type { JavaValue, Methods } from "./values.js";

export { javaBytes } from "./binary.js";
export { javaDate, simpleDateFormat } from "./dates.js";
export { bigDecimal, bigInteger, long } from "./values.js";

type Entry = readonly [key: JavaValue, value: JavaValue];
type Table = Map<JavaValue, JavaValue>;
type Order = "Hash" | "LinkedHash" | "Tree";

/** A JavaScript Map tells objects apart by identity, so each table keeps one instance of equal keys. */
const keyInstances = new WeakMap<Table, Map<string, JavaValue>>();
/** Insertion order, if not given here. */
const orders = new WeakMap<Table, Order>();

function keyIn(table: Table, key: JavaValue = null): JavaValue {
  return typeof key === "object" ? (keyInstances.get(table)?.get(keyOf(key)) ?? key) : key;
}

function lookUp(table: Table, key: JavaValue): JavaValue {
  return table.get(keyIn(table, key)) ?? null;
}

function put(table: Table, given: JavaValue, value: JavaValue = null): JavaValue {
  const key = keyIn(table, given);
  const previous = table.get(key) ?? null;
  checkItemCount(table.set(key, value).size);
  if (typeof key === "object")
    keyInstances.set(table, (keyInstances.get(table) ?? new Map<string, JavaValue>()).set(keyOf(key), key));
  return previous;
}

function remove(table: Table, key: JavaValue): boolean {
  const existed = table.delete(keyIn(table, key));
  keyInstances.get(table)?.delete(keyOf(key));
  return existed;
}

function newTable(entries: Iterable<Entry>, order?: Order): Table {
  const table: Table = new Map();
  if (order) orders.set(table, order);
  for (const [key, value] of entries) put(table, key, value);
  return table;
}

/** A HashMap goes through its buckets in turn, and that order shows in prints. */
function keysOf(table: Table): JavaValue[] {
  const keys = [...table.keys()];
  const order = orders.get(table);
  if (order !== "Hash") return order === "Tree" ? keys.sort(compareTo) : keys;
  let bucketCount = 16;
  while (keys.length > bucketCount * 0.75) bucketCount *= 2;
  const bucket = (hash: number): number => (hash ^ (hash >>> 16)) & (bucketCount - 1);
  return keys.sort((a, b) => bucket(hashCode(a)) - bucket(hashCode(b)));
}

const entriesIn = (table: Table): Entry[] => keysOf(table).map((key) => [key, table.get(key) ?? null]);
const entryText = ([key, value]: Entry): string => `${toText(key)}=${toText(value)}`;
const entryKey = ([key, value]: Entry): string => `${keyOf(key)}=${keyOf(value)}`;
const listText = (items: readonly JavaValue[]): string => `[${joinTexts(items, ", ", toText)}]`;
const positionOf = (items: readonly JavaValue[], wanted: JavaValue): number =>
  items.findIndex((item) => areEqual(item, wanted));

const ITERATOR = new Kind<{ readonly items: readonly JavaValue[]; next: number }>(["Iterator"], {
  methods: {
    hasNext: ({ items, next }) => next < items.length,
    next(cursor) {
      if (cursor.next >= cursor.items.length) throw new JavaFault("the iterator has no more items");
      return cursor.items[cursor.next++];
    },
  },
});

function collectionMethods<State>(items: (state: State) => readonly JavaValue[]): Methods<State> {
  return {
    containsAll: (state, others) => itemsOf(others).every((other) => positionOf(items(state), other) >= 0),
    toArray: (state, model) => (model ? [...items(state)] : arrayOf("Object", [...items(state)])),
    iterator: (state) => ITERATOR.create({ items: items(state), next: 0 }),
  };
}

function insert(items: JavaValue[], position: number, added: readonly JavaValue[]): boolean {
  checkItemCount(items.length + added.length);
  for (const item of [...added, ...items.splice(position)]) items.push(item);
  return added.length > 0;
}

const LIST: Kind<JavaValue[]> = new Kind<JavaValue[]>(["List", "Collection", "Iterable", "Serializable"], {
  text: listText,
  key: (items) => `[${joinTexts(items, ",", keyOf)}]`,
  methods: {
    ...collectionMethods<JavaValue[]>((items) => items),
    size: (items) => items.length,
    isEmpty: (items) => items.length === 0,
    get: (items, index) => items[asIndex(index, items.length - 1)],
    contains: (items, item) => positionOf(items, item) >= 0,
    indexOf: positionOf,
    lastIndexOf: (items, wanted) => items.findLastIndex((item) => areEqual(item, wanted)),
    subList: (items, start, end) =>
      javaList(items.slice(asIndex(start, asIndex(end, items.length)), numberIn(end))),
    add: (items, ...args) =>
      insert(items, args.length > 1 ? asIndex(args[0], items.length) : items.length, args.slice(-1)),
    addAll: (items, ...args) =>
      insert(items, args.length > 1 ? asIndex(args[0], items.length) : items.length, [
        ...itemsOf(args.at(-1)),
      ]),
    set: (items, index, item) => items.splice(asIndex(index, items.length - 1), 1, item ?? null)[0],
    remove(items, which) {
      if (which instanceof JavaNumber && which.type === "int")
        return items.splice(asIndex(which, items.length - 1), 1)[0];
      const position = positionOf(items, which);
      return position >= 0 && items.splice(position, 1).length > 0;
    },
    clear: (items) => void items.splice(0),
    clone: (items) => javaList(items),
  },
});

const TABLE_METHODS: Methods<Table> = {
  size: (table) => table.size,
  isEmpty: (table) => table.size === 0,
  clear(table) {
    table.clear();
    keyInstances.delete(table);
  },
};
const hasKey = (table: Table, key: JavaValue): boolean => table.has(keyIn(table, key));

const SET = new Kind<Table>(["Set", "Collection", "Iterable", "Serializable"], {
  text: (table) => listText(keysOf(table)),
  key: (table) => `<${joinTexts([...table.keys()].map(keyOf).sort(), ",", String)}>`,
  methods: {
    ...collectionMethods(keysOf),
    ...TABLE_METHODS,
    contains: hasKey,
    add: (table, item) => put(table, item, true) === null,
    addAll: (table, items) => itemsOf(items).filter((item) => put(table, item, true) === null).length > 0,
    remove,
  },
});

const ENTRY = new Kind<Entry>(["Entry"], {
  text: entryText,
  key: entryKey,
  methods: { getKey: ([key]) => key, getValue: ([, value]) => value },
});

const MAP: Kind<Table> = new Kind<Table>(["Map", "Serializable"], {
  text: (table) => `{${joinTexts(entriesIn(table), ", ", entryText)}}`,
  key: (table) => `{${joinTexts([...table].map(entryKey).sort(), ",", String)}}`,
  methods: {
    ...TABLE_METHODS,
    get: lookUp,
    getOrDefault: (table, key, otherwise) => (hasKey(table, key) ? lookUp(table, key) : otherwise),
    containsKey: hasKey,
    containsValue: (table, value) => positionOf([...table.values()], value) >= 0,
    put,
    putIfAbsent: (table, key, value) => lookUp(table, key) ?? put(table, key, value),
    putAll: (table, other) => entriesOf(other).forEach(([key, value]) => put(table, key, value)),
    replace: (table, key, value) => (hasKey(table, key) ? put(table, key, value) : null),
    remove(table, key) {
      const previous = lookUp(table, key);
      remove(table, key);
      return previous;
    },
    keySet: (table) => javaSet(keysOf(table)),
    values: (table) => javaList(entriesIn(table).map(([, value]) => value)),
    entrySet: (table) => javaSet(entriesIn(table).map((entry) => ENTRY.create(entry))),
    clone: (table) => javaMap(table, orders.get(table)),
  },
});

const OPTIONAL = new Kind<JavaValue>(["Optional"], {
  text: (value) => (value === null ? "Optional.empty" : `Optional[${toText(value)}]`),
  key: (value) => `Optional(${keyOf(value)})`,
  methods: {
    isPresent: (value) => value !== null,
    isEmpty: (value) => value === null,
    orElse: (value, otherwise) => value ?? otherwise,
    ...tableOf(["get", "orElseThrow"], () => (value: JavaValue) => {
      if (value === null) throw new JavaFault("the Optional is empty");
      return value;
    }),
  },
});

const namesOf = (order: Order, type: "Map" | "Set"): string[] =>
  order === "Hash" ? [`Hash${type}`] : [order + type, (order === "Tree" ? "Sorted" : "Hash") + type];

export function javaList(items: Iterable<JavaValue> = []): JavaObject<JavaValue[]> {
  return LIST.create([...items], "ArrayList");
}

function javaSet(items: readonly JavaValue[], order: Order = "LinkedHash"): JavaObject {
  return SET.create(
    newTable(
      items.map((item) => [item, true]),
      order,
    ),
    ...namesOf(order, "Set"),
  );
}

/** A copy of the entries, which expressions may change. */
export function javaMap(entries: Iterable<Entry> = [], order: Order = "LinkedHash"): JavaObject<Table> {
  return MAP.create(newTable(entries, order), ...namesOf(order, "Map"));
}

/** No copy: what an expression puts shows in `map`, and the other way round. */
export function liveMap(map: Map<string, JavaValue>): JavaObject<Table> {
  return MAP.create(map, "HashMap");
}

/** Of any Map, with its keys as text. */
export function entriesOf(value: JavaValue | undefined): [string, JavaValue][] {
  return tableEntries(value).map(([key, item]) => [toText(key), item]);
}

function tableEntries(value: JavaValue | undefined): Entry[] {
  if (isObjectOf(value, "Map") && value.state instanceof Map) return entriesIn(value.state as Table);
  throw mismatch(value, "Map");
}

/** Of a list, a set or an array. */
export function itemsOf(value: JavaValue | undefined): readonly JavaValue[] {
  if (isArray(value)) return value;
  if (SET.has(value)) return keysOf(SET.stateOf(value));
  if (LIST.has(value)) return LIST.stateOf(value);
  throw mismatch(value, "Collection");
}

/** One array in place of a variable number of arguments stands for its items. */
export function varargs(args: readonly JavaValue[]): readonly JavaValue[] {
  return args.length === 1 && isArray(args[0]) ? args[0] : args;
}

/** A number is a capacity, which changes nothing. */
const isContent = (value: JavaValue | undefined): boolean =>
  value !== undefined && !(value instanceof JavaNumber);
const initialItems = (from: JavaValue | undefined): readonly JavaValue[] =>
  isContent(from) ? itemsOf(from) : [];
const pairs = (args: JavaValue[]): Entry[] =>
  args.flatMap((key, index) => (index % 2 ? [] : [[key, args[index + 1] ?? null] as const]));
const itself: StaticMethod = (value) => nonNull(value);

function extreme(sign: number): StaticMethod {
  return (collection) => {
    const items = itemsOf(collection);
    if (items.length === 0) throw new JavaFault("the collection is empty");
    return items.reduce((best, item) => (sign * compareTo(item, best) > 0 ? item : best));
  };
}

export const COLLECTION_CLASSES: JavaClasses = {
  ...Object.fromEntries(
    ["ArrayList", "LinkedList", "Vector"].map((name) => [
      `java.util.${name}`,
      { new: (from?: JavaValue) => LIST.create([...initialItems(from)], name) },
    ]),
  ),
  ...Object.fromEntries(
    (["Hash", "LinkedHash", "Tree"] as const).flatMap((order) => [
      [`java.util.${order}Set`, { new: (from?: JavaValue) => javaSet(initialItems(from), order) }],
      [
        `java.util.${order}Map`,
        { new: (from?: JavaValue) => javaMap(isContent(from) ? tableEntries(from) : [], order) },
      ],
    ]),
  ),
  "java.util.List": {
    of: (...items) => javaList(varargs(items).map(nonNull)),
    copyOf: (from) => javaList(itemsOf(from)),
  },
  "java.util.Set": {
    of: (...items) => javaSet(varargs(items).map(nonNull)),
    copyOf: (from) => javaSet(itemsOf(from)),
  },
  "java.util.Map": {
    of: (...args) => javaMap(pairs(args.map(nonNull))),
    entry: (key, value) => ENTRY.create([nonNull(key), nonNull(value)]),
    ofEntries: (...entries) => javaMap(entries.map((entry) => ENTRY.stateOf(entry))),
    copyOf: (from) => javaMap(tableEntries(from)),
  },
  "java.util.Optional": {
    of: (value) => OPTIONAL.create(nonNull(value)),
    ofNullable: (value) => OPTIONAL.create(value ?? null),
    empty: () => OPTIONAL.create(null),
  },
  "java.util.Arrays": {
    asList: (...items) => javaList(varargs(items)),
    toString: (array: JavaValue) => (array === null ? "null" : listText(itemsOf(array))),
    equals: (a, b) =>
      a === null || b === null ? a === b : areEqual(javaList(itemsOf(a)), javaList(itemsOf(b))),
    copyOf: (array, length) => paddedSlice(itemsOf(array), 0, numberIn(length)),
    copyOfRange: (array, start, end) =>
      paddedSlice(itemsOf(array), asIndex(start, itemsOf(array).length), numberIn(end)),
  },
  "java.util.Collections": {
    emptyList: () => javaList(),
    emptySet: () => javaSet([]),
    emptyMap: () => javaMap(),
    singletonList: (item) => javaList([item]),
    singleton: (item) => javaSet([item]),
    singletonMap: (...args) => javaMap(pairs(args)),
    nCopies: (count, item) => javaList(paddedSlice([], 0, numberIn(count)).fill(item)),
    ...tableOf(
      ["unmodifiableList", "unmodifiableSet", "unmodifiableMap", "unmodifiableCollection"],
      () => itself,
    ),
    max: extreme(1),
    min: extreme(-1),
    frequency: (items, wanted) => itemsOf(items).filter((item) => areEqual(item, wanted)).length,
    disjoint: (a, b) => itemsOf(a).every((item) => positionOf(itemsOf(b), item) < 0),
  },
  "java.util.Objects": {
    equals: areEqual,
    isNull: (value) => value === null,
    nonNull: (value) => value !== null,
    toString: (value: JavaValue, otherwise: JavaValue = "null") =>
      value === null ? otherwise : toText(value),
    requireNonNull: itself,
    requireNonNullElse: (value, otherwise) => value ?? nonNull(otherwise),
    hashCode,
    hash: (...values) =>
      values.reduce((hash: number, value) => (Math.imul(hash, 31) + hashCode(value)) | 0, 1),
  },
};

function paddedSlice(items: readonly JavaValue[], start: number, end: number): JavaValue[] {
  if (end < start) throw new JavaFault("the length is negative");
  checkItemCount(end - start);
  return Array.from({ length: end - start }, (_, index) => items[start + index] ?? null);
}
