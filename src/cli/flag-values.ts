// Reads the values of flags. What is thrown here is wrong usage.
import { InvalidArgumentError } from "commander";
import type { FillArguments } from "./fill-command.js";
import type { PrintArguments } from "./print-command.js";

export function addHeader(text: string, earlier: PrintArguments["header"] = {}): PrintArguments["header"] {
  const [, name, value = ""] = /^([^:\s]+):\s*(.*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as "Name: value".');
  return { ...earlier, [name]: [...(Object.hasOwn(earlier, name) ? earlier[name]! : []), value] };
}

export function addParameter(text: string, earlier: FillArguments["param"] = []): FillArguments["param"] {
  const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as Name=value.");
  return [...earlier, [name, value]];
}

export function parseDpi(text: string): number {
  if (!(Number(text) >= 1 && Number(text) <= 2400))
    throw new InvalidArgumentError("Give a number from 1 to 2400.");
  return Number(text);
}

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("Give a number from 0 to 65535.");
  return Number(text);
}

export function parseSwitch(text: string): boolean {
  if (!/^(true|1|false|0|)$/i.test(text)) throw new InvalidArgumentError("Give true or false.");
  return /^(true|1)$/i.test(text);
}

export function numbers(count: number): (text: string) => number[] {
  return (text) => {
    const values = text.split(",").map((part) => (part.trim() ? Number(part) : NaN));
    if (values.length === count && values.every(Number.isFinite)) return values;
    throw new InvalidArgumentError(`Give ${count} numbers with commas between them.`);
  };
}
