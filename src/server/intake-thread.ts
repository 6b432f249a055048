// The entry of the threads that do for the routes what would hold up the event loop.
import { move, transferableSymbol, valueSymbol } from "piscina";
import { outcomeOf } from "../print-error.js";
import { readBody, type BodyForm } from "./request-body.js";

export type IntakeTask =
  | { readonly kind: "body"; readonly blocks: readonly Uint8Array[]; readonly form: BodyForm }
  | { readonly kind: "fonts" };

export default async function run(task: IntakeTask): Promise<unknown> {
  if (task.kind === "fonts") return outcomeOf(async () => (await import("../app/font-list.js")).listFonts());
  const outcome = await outcomeOf(() => Promise.resolve(readBody(Buffer.concat(task.blocks), task.form)));
  const arrays = "value" in outcome ? [outcome.value.json, outcome.value.jsonToMail] : [];
  return move({
    [valueSymbol]: outcome,
    [transferableSymbol]: arrays.flatMap((array) => array?.buffer ?? []),
  });
}
