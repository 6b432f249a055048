import { gatherFaults } from "../../faults.js";
import { hearingGuesses } from "../../guesses.js";
import { toFailure } from "../../print-error.js";
import { Warnings } from "../../warnings.js";
import { Locator, type Location } from "./locator.js";
import { NOT_FETCHED } from "./offline-fetcher.js";

export type Severity = "error" | "warning";

export interface Problem extends Location {
  /** An error fails a print. With a warning, it is made but may lack something. */
  readonly severity: Severity;
  readonly problem: string;
  readonly fix: string;
}

/** A print's warning ends with its advice, if it has any. */
const ADVICE = /^(.*)\. ([A-Z][a-z]+ .*)$/s;
const FONT_ADVICE = "Put the font's file in the app's folder, or name another font";

/** One app's problems, each once, however many layouts and examples meet it. */
export class Findings {
  /** What could not be checked, and why. */
  readonly notes = new Set<string>();
  /** As the readers wrote them. */
  readonly errorPlaces: string[] = [];
  readonly #locator: Locator;
  readonly #problems = new Map<string, Problem>();

  constructor(configPath: string) {
    this.#locator = new Locator(configPath);
  }

  /** `requestFile` is where a place such as `attributes.map` lies. */
  add(severity: Severity, place: string, problem: string, fix: string, requestFile?: string): void {
    if (problem.includes(NOT_FETCHED)) return;
    if (severity === "error") this.errorPlaces.push(place);
    const location = this.#locator.locate(place, requestFile);
    const name = location.key?.split(".").at(-1);
    // A faulty default shows again in each example that takes it.
    const isKnown = (other: Problem): boolean =>
      /\.default\b/.test(other.key ?? "") &&
      other.problem === problem &&
      other.key?.split(".").at(-1) === name;
    if (location.file === requestFile && [...this.#problems.values()].some(isKnown)) return;
    // Layouts that share a value by an alias reach it along different paths.
    const key = [location.file, location.line, name, problem].join("\n");
    if (this.#problems.get(key)?.severity !== "error")
      this.#problems.set(key, { severity, ...location, problem, fix });
  }

  /** Runs the work, and takes in its faults and warnings. Undefined if a fault ended it. */
  async gather<Result>(
    work: (warnings: Warnings) => Result | Promise<Result>,
    { requestFile, severity = "error" }: { requestFile?: string; severity?: Severity } = {},
  ): Promise<Result | undefined> {
    const warnings = new HeardWarnings((place, text) => {
      const usual = text.startsWith("there is no font")
        ? FONT_ADVICE
        : "Change it, unless the print is as you want it";
      const [, problem = text, fix = usual] = ADVICE.exec(text) ?? [];
      this.add("warning", place, problem, fix, requestFile);
    });
    const take = (thrown: unknown): undefined => {
      const { place, problem, fix } = toFailure(thrown);
      this.add(severity, place, problem, fix, requestFile);
    };
    return hearingGuesses(
      ({ place, problem }) => warnings.add(place, problem),
      () => gatherFaults(take, () => work(warnings)).catch(take),
    );
  }

  /** By file and line. A warning that only tells of an error is left out. */
  list(): Problem[] {
    const all = [...this.#problems.values()];
    const errors = all.filter(({ severity }) => severity === "error");
    const repeatsError = ({ file, line, problem }: Problem): boolean =>
      errors.some((error) => error.file === file && error.line === line && problem.startsWith(error.problem));
    return all
      .filter((problem) => problem.severity === "error" || !repeatsError(problem))
      .sort((a, b) => a.file.localeCompare(b.file, "en") || a.line - b.line);
  }
}

class HeardWarnings extends Warnings {
  readonly #kinds = new Set<string>();
  readonly #listener: (place: string, problem: string) => void;

  constructor(listener: (place: string, problem: string) => void) {
    super();
    this.#listener = listener;
  }

  override add(place: string, problem: string, kind: string = problem): void {
    const key = `${place}\n${kind}`;
    if (!this.#kinds.has(key)) this.#listener(place, problem);
    this.#kinds.add(key);
  }
}
