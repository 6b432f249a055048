import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import type { SpanStyle } from "../../drawing/printed.js";
import { Typesetter, type FontChoice } from "../../drawing/typesetter.js";
import { remembered } from "../../remembered.js";
import type { Warnings } from "../../warnings.js";

/** Java's size for superscripts and subscripts. */
const SCRIPT_SCALE = 2 / 3;

/** One typesetter for each font of one place in a template, which its warnings name. */
export class Typesetters {
  static readonly #byJob = new WeakMap<Warnings, Map<string, Typesetters>>();
  readonly #make: (font: FontChoice) => Typesetter;
  readonly #byFont = new Map<string, Typesetter>();
  readonly #byStyle = new WeakMap<SpanStyle, Typesetter>();

  private constructor(make: (font: FontChoice) => Typesetter) {
    this.#make = make;
  }

  static at(place: string, { warnings, fonts }: { warnings: Warnings; fonts: FontLibrary }): Typesetters {
    let byPlace = Typesetters.#byJob.get(warnings);
    if (!byPlace) Typesetters.#byJob.set(warnings, (byPlace = new Map<string, Typesetters>()));
    return remembered(
      byPlace,
      place,
      () => new Typesetters((font) => new Typesetter(font, place, warnings, fonts)),
    );
  }

  of(style: SpanStyle): Typesetter {
    let typesetter = this.#byStyle.get(style);
    if (typesetter) return typesetter;
    const font = style.script ? { ...style.font, sizePt: style.font.sizePt * SCRIPT_SCALE } : style.font;
    const key = [font.family, font.alias, font.sizePt, font.bold, font.italic].join("\n");
    this.#byStyle.set(style, (typesetter = remembered(this.#byFont, key, () => this.#make(font))));
    return typesetter;
  }
}
