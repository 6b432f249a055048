import { quote } from "../../quoting.js";
import { Kind, tableOf, type JavaClass } from "./kinds.js";
import { asString, JavaFault, JavaObject, type JavaValue, type Members } from "./values.js";

export const ENUM = new Kind<{ readonly name: string; readonly ordinal: number; readonly text: string }>(
  ["Enum", "Comparable"],
  {
    text: ({ text }) => text,
    compare: (a, b) => a.ordinal - b.ordinal,
    methods: { name: ({ name }) => name, ordinal: ({ ordinal }) => ordinal },
  },
);

export function enumOf(
  className: string,
  names: readonly string[],
  membersOf?: (ordinal: number) => Members,
): JavaClass & { valueOf: (name: JavaValue) => JavaValue } {
  const constants = tableOf(names, (name, ordinal) => {
    const members = membersOf?.(ordinal) ?? {};
    const describe = Object.hasOwn(members, "toString") && members["toString" as string];
    const text = typeof describe === "function" ? asString(describe()) : name;
    const { classNames, state, behaviour } = ENUM.create({ name, ordinal, text }, className);
    return new JavaObject(classNames, members, state, behaviour);
  });
  const valueOf = (name: JavaValue): JavaValue => {
    if (names.includes(asString(name))) return constants[asString(name)]!;
    throw new JavaFault(`${className} has no constant ${quote(asString(name))}`);
  };
  return { ...constants, valueOf };
}
