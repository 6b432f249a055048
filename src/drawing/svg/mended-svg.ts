// SVG as programs save it, made into the strict kind that resvg reads.

/** An SVG that was copied out of a web page declares neither. */
const NAMESPACES = { xmlns: "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };
const COMMENT_OR_SVG_TAG = /<!--.*?(?:-->|$)|<svg(?![\w:.-])(?:[^<>"']+|"[^<"]*"|'[^<']*')*/gs;
/** QGIS's symbols have `fill="param(fill) #f00"`, where what follows the brackets is the default. */
const PARAMETER = /(["':]\s?)param\([\w-]+\)\s*/g;

export function mendedSvg(svg: string): string {
  return svg.trimStart().replace(COMMENT_OR_SVG_TAG, withNamespaces).replace(PARAMETER, "$1");
}

function withNamespaces(tag: string): string {
  const missing = Object.entries(NAMESPACES).filter(([name]) => !new RegExp(`\\s${name}\\s*=`).test(tag));
  return tag.replace(/^<svg/, `<svg${missing.map(([name, uri]) => ` ${name}="${uri}"`).join("")}`);
}
