// How the library declares its classes.
import {
  JavaObject,
  mismatch,
  type Behaviour,
  type ClassNames,
  type JavaValue,
  type Result,
} from "./values.js";

export type StaticMethod = (...args: JavaValue[]) => Result;
/** Static members by name, and the constructor as `new`. A bare number is an int. */
export type JavaClass = Readonly<Record<string, StaticMethod | JavaValue | number>>;
/** By full name. */
export type JavaClasses = Readonly<Record<string, JavaClass>>;

/** Of every kind, so that a template can be checked when it loads. */
export const KIND_METHOD_NAMES = new Set<string>();

const NO_MEMBERS = {};

/** Objects that keep the same sort of state and share their methods. */
export class Kind<State> {
  readonly #classNames: ClassNames;
  readonly #behaviour: Behaviour<State>;

  constructor(classNames: ClassNames, behaviour: Behaviour<State> = {}) {
    this.#classNames = classNames;
    this.#behaviour = behaviour;
    for (const name of Object.keys(behaviour.methods ?? {})) KIND_METHOD_NAMES.add(name);
  }

  create(state: State, ...subclassNames: string[]): JavaObject<State> {
    const [subclass, ...between] = subclassNames;
    const classNames: ClassNames = subclass ? [subclass, ...between, ...this.#classNames] : this.#classNames;
    return new JavaObject(classNames, NO_MEMBERS, state, this.#behaviour);
  }

  has(value: JavaValue | undefined): boolean {
    return value instanceof JavaObject && value.behaviour === this.#behaviour;
  }

  stateOf(value: JavaValue | undefined): State {
    if (this.has(value)) return (value as JavaObject).state as State;
    throw mismatch(value, this.#classNames[0]);
  }
}

export function tableOf<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name, index: number) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name, index) => [name, valueOf(name, index)])) as Record<Name, Value>;
}

/** Never what JavaScript objects inherit. */
export function ownEntry<Value>(table: Readonly<Record<string, Value>>, name: string): Value | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
