// Sorts a stream of values into the objects and arrays of a schema.
import type { TextFile } from "../text-file.js";
import type { Member, SchemaNode } from "./schema.js";

/** A value is kept as its JSON. */
type Item = Map<Member, string | Branch>;

interface Branch {
  readonly node: SchemaNode;
  /** An object has just one. */
  readonly items: Item[];
  lastPosition: number;
}

const emptyItem = (): Item => new Map();
const branchOf = (node: SchemaNode): Branch => ({ node, items: [emptyItem()], lastPosition: -1 });

export class ValueTree {
  /** From the root to where the last value went. */
  readonly #open: Branch[];
  readonly #repeated = new Map<Member, string>();
  #isEmpty = true;

  constructor(root: SchemaNode) {
    this.#open = [branchOf(root)];
  }

  get isEmpty(): boolean {
    return this.#isEmpty;
  }

  /** False if the place is taken and no array around it can begin another item. */
  add(path: readonly Member[], json: string, repeats: boolean): boolean {
    const member = path.at(-1)!;
    let branch = this.#openAlong(path);
    const isTaken = branch.items.at(-1)!.has(member);
    if (isTaken || (branch.node.isArray && member.position <= branch.lastPosition)) {
      const depth = this.#open.findLastIndex(({ node }) => node.isArray);
      if (depth < 0) return false;
      this.#beginItem(depth);
      branch = this.#openAlong(path);
    }
    branch.items.at(-1)!.set(member, json);
    branch.lastPosition = member.position;
    if (repeats && branch.node.isArray && json !== "null") this.#repeated.set(member, json);
    this.#isEmpty = false;
    return true;
  }

  write(file: TextFile): void {
    this.#closeFrom(1);
    const root = this.#open[0]!;
    this.#fillRepeats(root);
    if (this.#isEmpty) file.write(root.node.isArray ? "[]" : "{}");
    else writeBranch(root, file, "\n");
    file.write("\n");
  }

  #openAlong(path: readonly Member[]): Branch {
    for (const [depth, member] of path.slice(0, -1).entries()) {
      const parent = this.#open[depth]!;
      if (this.#open[depth + 1]?.node === member.node) continue;
      this.#closeFrom(depth + 1);
      const node = member.node!;
      // Coming back to a child means the next item, unless it is an array that only a sibling interrupted.
      const wasHere = parent.items.at(-1)!.has(member);
      if (wasHere && parent.node.isArray && (!node.isArray || member.position === 0)) this.#beginItem(depth);
      const item = parent.items.at(-1)!;
      const earlier = item.get(member) as Branch | undefined;
      if (earlier && node.isArray) earlier.items.push(emptyItem());
      const child = earlier ?? branchOf(node);
      item.set(member, child);
      parent.lastPosition = member.position;
      this.#open.push(child);
    }
    this.#closeFrom(path.length);
    return this.#open.at(-1)!;
  }

  #beginItem(depth: number): void {
    const branch = this.#open[depth]!;
    this.#closeFrom(depth + 1);
    this.#fillRepeats(branch);
    branch.items.push(emptyItem());
    branch.lastPosition = -1;
  }

  #closeFrom(depth: number): void {
    for (const branch of this.#open.splice(depth)) {
      this.#fillRepeats(branch);
      branch.lastPosition = -1;
    }
  }

  #fillRepeats({ node, items }: Branch): void {
    const item = items.at(-1)!;
    for (const member of node.members.values()) {
      const kept = this.#repeated.get(member);
      if (kept !== undefined && !item.has(member)) item.set(member, kept);
    }
  }
}

function writeBranch({ node, items }: Branch, file: TextFile, lineStart: string): void {
  const itemStart = node.isArray ? `${lineStart}  ` : lineStart;
  const memberStart = `${itemStart}  `;
  items.forEach((item, index) => {
    if (node.isArray) file.write((index === 0 ? "[" : ",") + itemStart);
    let separator = "{";
    for (const [name, member] of node.members) {
      const value = item.get(member);
      if (value === undefined) continue;
      file.write(`${separator}${memberStart}${JSON.stringify(name)}: `);
      if (typeof value === "string") file.write(value);
      else writeBranch(value, file, memberStart);
      separator = ",";
    }
    file.write(`${itemStart}}`);
  });
  if (node.isArray) file.write(`${lineStart}]`);
}
