/** Who can put a failure right: the caller, the app's author, a map server, or this server's operator. */
export type Origin = "request" | "app" | "source" | "server";

/** A failure as plain data, which survives the trip between threads. */
export interface Failure {
  readonly origin: Origin;
  /** Such as `attributes.map.dpi` or `report.jrxml:12`. */
  readonly place: string;
  readonly problem: string;
  readonly fix: string;
}

/** A failed print, in words for the person who can fix it. */
export class PrintError extends Error implements Failure {
  override readonly name = "PrintError";
  readonly origin: Origin;
  readonly place: string;
  readonly problem: string;
  readonly fix: string;

  constructor({ origin, place, problem, fix }: Failure) {
    super(`${place}: ${problem}. ${fix}.`);
    this.origin = origin;
    this.place = place;
    this.problem = problem;
    this.fix = fix;
  }
}

/** Where a piece of input came from, for the code that reads it to say in its errors. */
export type Provenance = Pick<Failure, "origin" | "place">;

export function requestError(place: string, problem: string, fix: string): PrintError {
  return new PrintError({ origin: "request", place, problem, fix });
}

export function appError(place: string, problem: string, fix: string): PrintError {
  return new PrintError({ origin: "app", place, problem, fix });
}

export function sourceError(place: string, problem: string, fix: string): PrintError {
  return new PrintError({ origin: "source", place, problem, fix });
}

export function serverError(place: string, problem: string, fix: string): PrintError {
  return new PrintError({ origin: "server", place, problem, fix });
}

/** The first line of whatever was thrown, fit to stand inside a sentence. */
export function messageOf(thrown: unknown): string {
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return (message.split("\n", 1)[0] ?? "").trim().replace(/[.:]$/, "");
}

/** Why a file could not be used: a code such as ENOSPC, which unlike the message shows no path. */
export function fileFaultOf(thrown: unknown): string {
  return (thrown as { code?: string }).code ?? messageOf(thrown);
}

export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof PrintError) {
    return { origin: thrown.origin, place: thrown.place, problem: thrown.problem, fix: thrown.fix };
  }
  return {
    origin: "server",
    place: "truescale",
    problem: `an internal fault stopped the job (${messageOf(thrown)})`,
    fix: "Please report it, with the app and the request",
  };
}

/** The result of a task on another thread. A thrown PrintError would arrive there without its fields. */
export type Outcome<Value> = { readonly value: Value } | { readonly failure: Failure };

export async function outcomeOf<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (thrown) {
    return { failure: toFailure(thrown) };
  }
}

export function valueOf<Value>(outcome: Outcome<Value>): Value {
  if ("failure" in outcome) throw new PrintError(outcome.failure);
  return outcome.value;
}
