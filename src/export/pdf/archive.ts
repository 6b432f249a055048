// PDF/A (ISO 19005): the level that a template asks for, its colours, and the limits that it sets.
import { PDFArray, PDFDict, PDFHexString, PDFNumber, PDFString, type PDFObject, type PDFRef } from "pdf-lib";
import { quote } from "../../quoting.js";
import { EXPORT_PREFIX, exportProperty } from "../export-properties.js";
import type { Printout } from "../printout.js";
import type { ObjectLiteral, PdfFile } from "./pdf-file.js";
import { srgbProfile } from "./srgb-profile.js";

const LEVEL_PROPERTY = "pdfa.conformance";
const PROFILE_PROPERTY = "pdfa.icc.profile.path";
const CHANNELS_BY_SPACE = new Map([
  ["GRAY", 1],
  ["RGB ", 3],
  ["CMYK", 4],
]);

export const PART_1_LIMITS = { arrayItems: 8191, dictionaryEntries: 4095, real: 32767 };
const LONGEST_STRING_BYTES = 32767;
const [LEAST_PAGE_SIDE_PT, MOST_PAGE_SIDE_PT] = [3, 14_400];

export interface ArchiveLevel {
  readonly part: number;
  readonly conformance: string;
}

/** Watches what is written, so that the file claims its level only if it meets it. */
export class Archive {
  readonly level: ArchiveLevel;
  readonly #printout: Printout;
  #breach: string | undefined;

  /** Undefined if the template asks for none. */
  static askedBy(printout: Printout): Archive | undefined {
    const asked = exportProperty(printout.properties, LEVEL_PROPERTY)?.toLowerCase() ?? "none";
    const name = /^pdfa(1[ab]|[23][abu])$/.exec(asked)?.[1];
    if (name) return new Archive({ part: Number(name[0]), conformance: name[1]!.toUpperCase() }, printout);
    if (asked !== "none") {
      const problem = `the level ${quote(asked)} is not supported, so the file is a plain PDF`;
      printout.warnings.add(EXPORT_PREFIX + LEVEL_PROPERTY, `${problem}; use pdfa1a to pdfa3u`);
    }
    return undefined;
  }

  private constructor(level: ArchiveLevel, printout: Printout) {
    this.level = level;
    this.#printout = printout;
    const sidesPt = printout.pages.flatMap(({ widthPt, heightPt }) => [widthPt, heightPt]);
    if (sidesPt.some((sidePt) => sidePt < LEAST_PAGE_SIDE_PT || sidePt > MOST_PAGE_SIDE_PT))
      this.breach(`a page's sides must be ${LEAST_PAGE_SIDE_PT} to ${MOST_PAGE_SIDE_PT} pt long`);
  }

  breach(rule: string): void {
    this.#breach ??= rule;
  }

  inspect(object: PDFObject): void {
    const { arrayItems, dictionaryEntries, real } = PART_1_LIMITS;
    const isPart1 = this.level.part === 1;
    if (object instanceof PDFArray) {
      if (isPart1 && object.size() > arrayItems) this.breach(`a list may have ${arrayItems} items at most`);
      for (const item of object.asArray()) this.inspect(item);
    } else if (object instanceof PDFDict) {
      const values = object.values();
      if (isPart1 && values.length > dictionaryEntries)
        this.breach(`there may be ${dictionaryEntries} pictures at most`);
      for (const value of values) this.inspect(value);
    } else if (object instanceof PDFHexString) {
      if (object.asString().length / 2 > LONGEST_STRING_BYTES)
        this.breach(`a title, link or bookmark may have ${LONGEST_STRING_BYTES} bytes at most`);
    } else if (object instanceof PDFNumber && isPart1) {
      if (Math.abs(object.asNumber()) > real && !Number.isInteger(object.asNumber()))
        this.breach(`a length may be ${real} pt at most`);
    }
  }

  /** To be asked once all else is written. */
  levelMet(): ArchiveLevel | undefined {
    if (!this.#breach) return this.level;
    const name = `PDF/A-${this.level.part}${this.level.conformance.toLowerCase()}`;
    this.#printout.warnings.add(
      EXPORT_PREFIX + LEVEL_PROPERTY,
      `the file is a plain PDF, since in ${name} ${this.#breach}`,
    );
    return undefined;
  }

  /** Our colours are sRGB whatever the output intent is, so they are marked as such. */
  async writeColors(file: PdfFile): Promise<{ srgb: PDFRef; outputIntent: ObjectLiteral }> {
    const srgb = file.addStream(srgbProfile(), { N: 3 });
    const own = await this.#appProfile();
    const outputIntent = {
      Type: "OutputIntent",
      S: "GTS_PDFA1",
      OutputConditionIdentifier: PDFString.of(own ? "Custom" : "sRGB IEC61966-2.1"),
      Info: PDFHexString.fromText(own?.name ?? "sRGB"),
      DestOutputProfile: own ? file.addStream(own.bytes, { N: own.channels }) : srgb,
    };
    return { srgb, outputIntent };
  }

  async #appProfile(): Promise<{ name: string; bytes: Uint8Array; channels: number } | undefined> {
    const { properties, readFile, warnings } = this.#printout;
    const name = exportProperty(properties, PROFILE_PROPERTY);
    if (!name) return undefined;
    const bytes = await readFile(name);
    const header = Buffer.from(bytes?.subarray(0, 40) ?? []).toString("latin1");
    const channels = CHANNELS_BY_SPACE.get(header.slice(16, 20));
    const isForOutput = header.endsWith("acsp") && ["mntr", "prtr"].includes(header.slice(12, 16));
    const newestVersion = this.level.part === 1 ? 2 : 4;
    if (bytes && channels && isForOutput && bytes[8]! <= newestVersion) return { name, bytes, channels };
    const problem = bytes
      ? `${quote(name)} is not a screen's or printer's ICC profile of version ${newestVersion} or older`
      : `there is no file ${quote(name)}`;
    warnings.add(EXPORT_PREFIX + PROFILE_PROPERTY, `${problem}, so sRGB stands in`);
    return undefined;
  }
}
