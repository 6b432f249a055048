import { z } from "zod";
import { JAVA_COLORS } from "../drawing/java-colors.js";
import { rgb, type Color } from "../drawing/marks.js";

export const COLOR_ADVICE = `Write a colour as #RRGGBB, rgba(255, 0, 0, 0.5), hsl(120, 50%, 50%) or one of ${[...JAVA_COLORS.keys()].join(", ")}`;

/** A colour as MapFish Print's requests and configs write it. */
export function parseColor(written: string): Color | undefined {
  const text = written.trim().toLowerCase();
  const named = JAVA_COLORS.get(text.replace("_", ""));
  if (named) return named;
  if (/^#[\da-f]{3}$/.test(text)) return rgb(parseInt(text.slice(1).replace(/./g, "$&$&"), 16));
  if (/^(#[\da-f]{6}|0x[\da-f]{1,6}|\d{1,8})$/.test(text)) return rgb(Number(text.replace("#", "0x")));

  const [, model, list = ""] = /^(rgb|hsl)a?\((.*)\)$/.exec(text) ?? [];
  const parts = list.split(",").map((part) => part.trim());
  if (!model || parts.length < 3 || parts.length > 4) return undefined;
  const [first = "", second = "", third = "", fourth = "1"] = parts;
  // A whole-number alpha is out of 255, but nobody who writes 1 means "almost invisible".
  const alpha = fourth === "1" ? 1 : fraction(fourth, 255);
  const channels = [
    fraction(first, model === "hsl" ? 360 : 255),
    fraction(second, 255),
    fraction(third, 255),
  ] as const;
  if (![...channels, alpha].every((value) => value >= 0 && value <= 1)) return undefined;
  const [red = 0, green = 0, blue = 0] = (model === "hsl" ? hslToRgb(...channels) : channels).map((value) =>
    Math.round(value * 255),
  );
  return { red, green, blue, alpha };
}

/** A percentage, a number with a point that is a fraction already, or a whole number out of `whole`. */
function fraction(text: string, whole: number): number {
  if (!/^(\d+\.?\d*|\.\d+)[%f]?$/.test(text)) return NaN;
  return parseFloat(text) / (text.endsWith("%") ? 100 : /[.f]/.test(text) ? 1 : whole);
}

function hslToRgb(hueTurns: number, saturation: number, lightness: number): number[] {
  const amplitude = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].map((offset) => {
    const position = (offset + hueTurns * 12) % 12;
    return lightness - amplitude * Math.max(-1, Math.min(position - 3, 9 - position, 1));
  });
}

export const colorSchema = z.string().transform((text, context) => {
  const color = parseColor(text);
  if (!color) context.issues.push({ code: "custom", input: text, message: COLOR_ADVICE });
  return color ?? z.NEVER;
});
