import type { ReportFunction } from "../java/functions.js";
import type { StaticMethod } from "../java/kinds.js";
import type { BINARY_OPERATORS } from "../java/operators.js";
import type { JavaValue } from "../java/values.js";

/** $P, $F or $V. */
export type ReferenceKind = "P" | "F" | "V";

export type Node =
  | { readonly kind: "constant"; readonly value: JavaValue }
  | {
      readonly kind: "reference";
      readonly of: ReferenceKind;
      readonly name: string;
      readonly typeName?: string;
    }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Node }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Node; readonly right: Node }
  | { readonly kind: "conditional"; readonly test: Node; readonly then: Node; readonly otherwise: Node }
  | { readonly kind: "cast" | "instanceof"; readonly typeName: string; readonly operand: Node }
  | {
      readonly kind: "static-call";
      readonly method: StaticMethod;
      readonly args: readonly Node[];
      readonly typeName?: string;
    }
  | {
      readonly kind: "function";
      readonly method: ReportFunction;
      readonly args: readonly Node[];
      readonly typeName?: string;
    }
  | { readonly kind: "member"; readonly target: Node; readonly name: string; readonly args?: readonly Node[] }
  /** `new HashMap() {{ put(…); }}` */
  | { readonly kind: "initialised"; readonly target: Node; readonly calls: readonly Call[] }
  | { readonly kind: "index"; readonly target: Node; readonly index: Node };

export type Operator = keyof typeof BINARY_OPERATORS | "&&" | "||";

export interface Call {
  readonly name: string;
  readonly args: readonly Node[];
}

/** Parsed once, when its template loads. */
export interface Expression {
  readonly root: Node;
  /** File and line. */
  readonly place: string;
}

/** The parameters, fields and variables that a template declares. */
export type Declarations = Readonly<Record<ReferenceKind, ReadonlySet<string>>> & {
  /** The values of its `<import>` tags: `a.b.C`, `a.b.*`, `static a.b.C.d` or `static a.b.C.*`. */
  readonly imports?: readonly string[];
  /** The class that a name is declared with. It tells a null String, which `+` prints, from a null number. */
  readonly classOf?: (kind: ReferenceKind, name: string) => string | undefined;
};
