import type { Anchor, Link } from "../../drawing/printed.js";
import { evaluate, holds, type Scope } from "../expression/interpreter.js";
import type { Expression } from "../expression/syntax.js";
import { toText } from "../java/values.js";
import type { Linked, LinkType } from "../jrxml/leaves.js";

export function textIn(expression: Expression | undefined, scope: Scope): string | undefined {
  const value = expression ? evaluate(expression, scope) : null;
  return value === null ? undefined : toText(value);
}

export function linkIn({ link }: Linked, scope: Scope): Link | undefined {
  if (!link || !holds(link.when, scope)) return undefined;
  const [reference, anchor, page, tooltip] = [link.reference, link.anchor, link.page, link.tooltip].map(
    (part) => textIn(part, scope),
  );
  const target = linkTo(link.type, { reference, anchor, page });
  return target && tooltip ? { ...target, tooltip } : target;
}

/** None if a part that its type needs is missing. */
export function linkTo(
  type: LinkType,
  parts: Partial<Record<"reference" | "anchor" | "page", string>>,
): Link | undefined {
  const { reference: url, anchor } = parts;
  const page = /^[1-9]\d*$/.test(parts.page ?? "") ? Number(parts.page) : undefined;
  switch (type) {
    case "Reference":
      return url ? { url } : undefined;
    case "LocalAnchor":
      return anchor ? { anchor } : undefined;
    case "LocalPage":
      return page ? { page } : undefined;
    case "RemoteAnchor":
      return url && anchor ? { url, anchor } : undefined;
    case "RemotePage":
      return url && page ? { url, page } : undefined;
  }
}

export function anchorIn({ anchor }: Linked, scope: Scope): Anchor | undefined {
  const name = textIn(anchor?.name, scope);
  if (!anchor || name === undefined) return undefined;
  const level = Number(textIn(anchor.bookmarkLevelExpression, scope));
  return { name, bookmarkLevel: Number.isInteger(level) && level >= 0 ? level : anchor.bookmarkLevel };
}
