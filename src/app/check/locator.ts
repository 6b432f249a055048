// From the place in a print's message to a file and a line.
import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join, normalize } from "node:path";
import { LineCounter, parseDocument } from "yaml";
import { remembered } from "../../remembered.js";
import type { KeyPath } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { offsetOf } from "../config/yaml-document.js";

export interface Location {
  /** Relative to the app's folder. */
  readonly file: string;
  /** 1 for what concerns the whole file. */
  readonly line: number;
  /** Where it is within the file, such as `attributes.map.dpi`. */
  readonly key?: string;
}

/** `report.jrxml:12`, `config.yaml:3 (templates.a)`, `file://style.json:4:10`, or a name alone. */
const FILE_PLACE = /^(?:file:\/*)?(.+?)(?:##\d+)?(?::(\d+)(?::\d+)?)?(?: \((.*)\))?$/s;
const PATH_STEP = /\.?([\w$-]+)|\[(\d+|"(?:[^"\\]|\\.)*")\]/gy;
/** Outside quotes. */
const SEPARATOR = /, (?=(?:[^"]*"[^"]*")*[^"]*$)/;
/** In other files, such as images, the line to correct is the one that names them. */
const EDITED_FILE = /\.(ya?ml|jrxml|jrtx|sld|xml|gml|(geo)?json|properties)$/i;

export class Locator {
  readonly #configPath: string;
  readonly #lineFinders = new Map<string, (path: KeyPath) => number>();

  constructor(configPath: string) {
    this.#configPath = configPath;
  }

  /** A place may lead from file to file, with commas between them. The fault is in the last. */
  locate(place: string, requestFile?: string): Location {
    const steps = place.split(SEPARATOR);
    for (let index = steps.length - 1; index >= 0; index--) {
      const [, written = "", line, ownKey] = FILE_PLACE.exec(steps[index]!) ?? [];
      const name = written.replaceAll("\\", "/");
      if (!(EDITED_FILE.test(name) || index === 0) || !this.#isFile(name)) continue;
      const key = [ownKey ?? [], steps.slice(index + 1)].flat().join(", ") || undefined;
      return { file: normalize(name), line: line ? Number(line) : this.#lineOf(name, key), key };
    }
    const file = requestFile ?? basename(this.#configPath);
    return { file, line: this.#lineOf(file, place), key: place };
  }

  #pathOf(file: string): string {
    return join(dirname(this.#configPath), file);
  }

  #isFile(name: string): boolean {
    try {
      return statSync(this.#pathOf(name)).isFile();
    } catch {
      return false;
    }
  }

  #lineOf(file: string, key = ""): number {
    const path = [...key.matchAll(PATH_STEP)].map(
      ([, name, quoted]) => name ?? (JSON.parse(quoted!) as string | number),
    );
    if (path.length === 0 || !/json$/i.test(file)) return 1;
    return remembered(this.#lineFinders, file, () => {
      // JSON is YAML, whose parser keeps positions.
      const text = decodeText(readFileSync(this.#pathOf(file)), { origin: "app", place: file });
      const lineCounter = new LineCounter();
      const document = parseDocument(text, { lineCounter, uniqueKeys: false, prettyErrors: false });
      return (keys) => lineCounter.linePos(offsetOf(document, keys)).line;
    })(path);
  }
}
