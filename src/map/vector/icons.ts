import { readGraphic } from "../../drawing/graphic.js";
import type { Drawing } from "../../drawing/marks.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import { provenanceOfContent } from "../../fetch/resource.js";
import { PrintError } from "../../print-error.js";
import { remembered } from "../../remembered.js";
import type { Icon } from "../styles/style.js";
import type { Canvas } from "./canvas.js";

/** A layer's icons, each fetched once. An icon that is lost has no entry, and a plain shape stands in for it. */
export async function loadIcons(
  icons: Iterable<Icon>,
  { place, warnings, failsOnError }: Canvas,
  fetcher: Fetcher,
): Promise<Map<Icon, Drawing>> {
  const load = async (url: string): Promise<Drawing> => {
    const bytes = await fetcher.read(url, { origin: "request", place });
    return readGraphic(bytes, provenanceOfContent(url, place), warnings);
  };
  const loadFirst = async (urls: readonly string[]): Promise<Drawing | undefined> => {
    for (const [index, url] of urls.entries()) {
      try {
        return await load(url);
      } catch (thrown) {
        const isLast = index === urls.length - 1;
        if (!(thrown instanceof PrintError) || (isLast && (failsOnError || thrown.origin !== "source")))
          throw thrown;
        const standIn = isLast ? "a plain shape" : "the style's next image";
        warnings.add(
          thrown.place,
          `${thrown.problem}, so ${standIn} stands in for the icon. ${thrown.fix}`,
          "lost icon",
        );
      }
    }
    return undefined;
  };

  const iconsByUrls = new Map<string, Icon[]>();
  for (const icon of icons) {
    const key = icon.urls.length === 1 ? icon.urls[0]! : icon.urls.join("\n");
    remembered(iconsByUrls, key, () => []).push(icon);
  }
  const drawings = new Map<Icon, Drawing>();
  await Promise.all(
    Array.from(iconsByUrls.values(), async (alike) => {
      const drawing = await loadFirst(alike[0]!.urls);
      if (drawing) for (const icon of alike) drawings.set(icon, drawing);
    }),
  );
  return drawings;
}
