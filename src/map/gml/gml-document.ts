// What the readers of a GML geometry need of the document around it, be that a layer's data or an SLD.
import type { Crs, CrsFinder } from "../../geodesy/crs.js";
import { PrintError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { XmlElement } from "../../xml.js";

/** How the numbers of an element are to be read. Each element hands its own down. */
export interface Axes {
  readonly crs: Crs;
  readonly isNorthFirst: boolean;
  /** Numbers to a position in a posList. */
  readonly dimension: number;
}

export class GmlDocument {
  isMapServerGml3 = false;
  readonly #systemsByName = new Map<string, Crs>();
  readonly #findCrs: CrsFinder;
  readonly #provenanceAt: (element: XmlElement) => Provenance;

  constructor(findCrs: CrsFinder, provenanceAt: (element: XmlElement) => Provenance) {
    this.#findCrs = findCrs;
    this.#provenanceAt = provenanceAt;
  }

  /** With what the element's own srsName and srsDimension say. */
  axesOf(element: XmlElement, outer: Axes): Axes {
    const { srsName, srsDimension = element.attributes.dimension } = element.attributes;
    if (!srsName && !srsDimension) return outer;
    const dimension = srsDimension ? Number(srsDimension) : outer.dimension;
    if (!(Number.isInteger(dimension) && dimension >= 2))
      throw this.errorAt(
        element,
        `${quote(srsDimension)} is not a number of axes`,
        "Give an srsDimension of 2 or more",
      );
    if (!srsName) return { ...outer, dimension };
    let crs = this.#systemsByName.get(srsName);
    if (!crs) {
      // The horizontal half of a compound system.
      const name = srsName.replace(/^(urn:ogc:def:crs),crs(:[^,]+),.*/i, "$1$2");
      this.#systemsByName.set(srsName, (crs = this.#findCrs(name, this.#provenanceAt(element))));
    }
    // By convention only a URN or a URL follows the authority. From WFS 1.1 on, MapServer does with any spelling.
    const followsAuthority = this.isMapServerGml3 || /^\s*(urn|https?):/i.test(srsName);
    return { crs, isNorthFirst: crs.isNorthFirst && followsAuthority, dimension };
  }

  errorAt(element: XmlElement, problem: string, fix: string): PrintError {
    return new PrintError({ ...this.#provenanceAt(element), problem, fix });
  }
}
