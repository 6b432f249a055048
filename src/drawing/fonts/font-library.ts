import { remembered } from "../../remembered.js";
import { findFamily } from "../font-files.js";
import { plainName, type FontFamily } from "./font-family.js";
import { familyOf, type InstalledFont } from "./installed-font.js";

/** Lists fonts, such as those in a folder. */
export type FontSource = () => readonly InstalledFont[];

/** The fonts of one job: the package's, then each source's. A source is read only once those before it fall short. */
export class FontLibrary {
  readonly #sources: readonly FontSource[];
  readonly #listed = new Map<FontSource, { fonts: readonly InstalledFont[]; asOne: FontFamily }>();
  readonly #familiesByName = new Map<string, FontFamily | null>();

  constructor(...sources: FontSource[]) {
    this.#sources = sources;
  }

  find(name: string): FontFamily | undefined {
    return (
      remembered(
        this.#familiesByName,
        name,
        () => findFamily(name) ?? this.#findInstalled(plainName(name)),
      ) ?? undefined
    );
  }

  /** Each source as one family, for a character that the package lacks. */
  *lastResorts(): Generator<FontFamily> {
    for (const source of this.#sources) yield this.#list(source).asOne;
  }

  #findInstalled(name: string): FontFamily | null {
    for (const source of this.#sources) {
      const { fonts } = this.#list(source);
      const members = fonts.filter(({ familyNames }) => familyNames.has(name));
      const named = members.length > 0 ? members : fonts.filter(({ ownNames }) => ownNames.has(name));
      if (named.length > 0) return familyOf(named);
    }
    return null;
  }

  #list(source: FontSource): { fonts: readonly InstalledFont[]; asOne: FontFamily } {
    return remembered(this.#listed, source, () => {
      const fonts = source();
      return { fonts, asOne: familyOf(fonts) };
    });
  }
}
