// The shape of a JSON metadata export.
import { isJsonObject, parseJson, type JsonObject } from "../../json.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { decodeText } from "../../text-decoding.js";

export interface SchemaNode {
  /** Of objects. */
  readonly isArray: boolean;
  readonly members: Map<string, Member>;
}

export interface Member {
  readonly position: number;
  /** None for a value. */
  readonly node?: SchemaNode;
}

export function readSchema(bytes: Uint8Array, fileName: string): SchemaNode {
  const from = { origin: "app", place: fileName } as const;
  const refuse = (path: readonly string[], problem: string, fix: string): never => {
    throw appError(fileName, `${path.length > 0 ? quote(path.join(".")) : "the root"} ${problem}`, fix);
  };
  const nodeOf = (json: unknown, path: readonly string[]): SchemaNode => {
    if (!isJsonObject(json))
      return refuse(
        path,
        `is ${quote(json)}`,
        path.length > 0 ? 'Make it "value" or an object' : "Make it an object",
      );
    const { _type: type = "object", _children: item } = json;
    if (type === "object") return { isArray: false, members: membersOf(json, path) };
    if (type !== "array") return refuse(path, `has the _type ${quote(type)}`, 'Use "object" or "array"');
    if (!isJsonObject(item))
      return refuse(path, "is an array without items", "Describe one in an object _children");
    return { isArray: true, members: membersOf(item, path) };
  };
  const membersOf = (json: JsonObject, path: readonly string[]): Map<string, Member> =>
    new Map(
      Object.entries(json)
        .filter(([name]) => !name.startsWith("_"))
        .map(([name, member], position) => [
          name,
          { position, node: member === "value" ? undefined : nodeOf(member, [...path, name]) },
        ]),
    );
  return nodeOf(parseJson(decodeText(bytes, from), from), []);
}

/** Without a schema, the paths make one as they come: all arrays, with members in order of appearance. */
export function growSchema(root: SchemaNode, path: readonly string[]): void {
  let node: SchemaNode | undefined = root;
  for (const [depth, name] of path.entries()) {
    if (!node) return;
    const isInner = depth < path.length - 1;
    if (!node.members.has(name))
      node.members.set(name, { position: node.members.size, node: isInner ? emptyArray() : undefined });
    node = node.members.get(name)!.node;
  }
}

export const emptyArray = (): SchemaNode => ({ isArray: true, members: new Map() });

/** The members along a path, if it ends at a value. */
export function membersAlong(root: SchemaNode, path: readonly string[]): Member[] | undefined {
  const members: Member[] = [];
  let node: SchemaNode | undefined = root;
  for (const name of path) {
    const member: Member | undefined = node?.members.get(name);
    if (!member) return undefined;
    members.push(member);
    node = member.node;
  }
  return node ? undefined : members;
}
