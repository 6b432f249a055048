// GML 2, 3.1 and 3.2. Their elements differ in name more than in meaning, so one reader takes all, with no schema.
import type { JsonObject } from "../../json.js";
import { limitOn, orRaise } from "../../limits.js";
import { PrintError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { provenanceOf, type Reading } from "../../schema-reading.js";
import { attributeOf, childNamed, descendants, parseXml, type XmlElement } from "../../xml.js";
import { isWrittenNorthFirst, type DataContext } from "../layers/layer.js";
import { toNumber } from "../to-number.js";
import type { Feature } from "../vector/feature.js";
import { GeometryBuilder } from "../vector/geometry-builder.js";
import { withoutUnplaceable } from "../vector/misplaced-features.js";
import { warnIfPartial } from "../vector/partial-answer.js";
import { GmlDocument, type Axes } from "./gml-document.js";
import { addGeometry, GEOMETRY_TYPES } from "./gml-geometry.js";

/** A server's own report of why it sends no features. */
export class ServiceException extends PrintError {}

const MEMBER = /^(featureMembers?|members?|cityObjectMember)$/;
/** A WFS 2 nests a collection for each type that is asked for, and a tuple for each joined row. */
const COLLECTION = /FeatureCollection$|^(Tuple|msGMLOutput)$/;
const EXCEPTION_REPORT = /ExceptionReport$/;
const LONGEST_QUOTED_EXCEPTION = 400;

/** Holds one feature's elements at a time, and never the document's. */
export function readGml(text: string, reading: Reading, context: DataContext): Feature[] {
  return withoutUnplaceable(new GmlReader(reading, context).read(text), reading, context);
}

class GmlReader {
  readonly #features: Feature[] = [];
  readonly #builder = new GeometryBuilder((problem, fix) =>
    this.#document.errorAt(this.#feature!, problem, fix),
  );
  readonly #document: GmlDocument;
  readonly #mostFeatures = limitOn("features");
  readonly #reading: Reading;
  readonly #context: DataContext;
  #feature: XmlElement | undefined;
  #hasMembers = false;

  constructor(reading: Reading, context: DataContext) {
    this.#reading = reading;
    this.#context = context;
    this.#document = new GmlDocument(context.findCrs, (element) => this.#provenanceAt(element));
  }

  read(text: string): Feature[] {
    const root = parseXml(text, provenanceOf(this.#reading), {
      refusesDoctype: true,
      take: (element, ancestors) => this.#take(element, ancestors),
    });
    if (EXCEPTION_REPORT.test(root.name)) throw this.#exceptionOf(root);
    // It borrows GML's names, and would be read in part.
    if (root.name === "kml")
      throw this.#document.errorAt(
        root,
        "this is KML, not GML",
        "Convert it to GeoJSON, such as with ogr2ogr",
      );
    if (this.#hasMembers || isCollection(root)) {
      for (const feature of featuresBelow(root)) this.#addFeature(feature, [root]);
      this.#warnIfPartial(root);
    } else if (GEOMETRY_TYPES.has(root.name))
      this.#addFeature({ ...root, children: [{ ...root, name: "geometry", children: [root] }] }, []);
    else if (geometryIn(root)) this.#addFeature(root, []);
    else
      throw this.#document.errorAt(
        root,
        `<${root.name}> holds no GML features`,
        "Give the address of a GML file, or of a WFS GetFeature request",
      );
    return this.#features;
  }

  #provenanceAt({ line }: XmlElement): Provenance {
    const id = this.#feature && idOf(this.#feature);
    // A server often writes all on one line, and then only the id helps.
    return {
      origin: this.#reading.origin,
      place: `${this.#reading.placeOf()}:${line}${id ? ` (feature ${quote(id)})` : ""}`,
    };
  }

  #take(element: XmlElement, ancestors: readonly XmlElement[]): boolean {
    const parent = ancestors[ancestors.length - 1]!;
    // How a WFS 2 says that it gave up part of the way through.
    if (element.name === "truncatedResponse" && COLLECTION.test(parent.name))
      throw this.#exceptionOf(element);
    const isInMember =
      MEMBER.test(parent.name) || (parent.name.endsWith("_layer") && element.name.endsWith("_feature"));
    // A lone feature may have a property of that name, which then has text.
    const isMember = MEMBER.test(element.name) && !element.text.trim();
    if (!(isInMember || isMember) || !ancestors.every(isAboveFeatures)) return false;
    this.#hasMembers = true;
    if (isInMember && !COLLECTION.test(element.name)) this.#addFeature(element, ancestors);
    else if (!isInMember) this.#warnIfLinked(element);
    return true;
  }

  #addFeature(element: XmlElement, ancestors: readonly XmlElement[]): void {
    if (this.#features.length === 0)
      this.#document.isMapServerGml3 = isMapServerGml3(ancestors[0] ?? element, element);
    if (this.#features.length === this.#mostFeatures)
      throw this.#document.errorAt(
        element,
        "the layer has too many features",
        orRaise("features", "Ask only for those on the map"),
      );
    this.#feature = element;
    const source = geometryIn(element);
    const { crs: mapCrs } = this.#context;
    let axes: Axes = { crs: mapCrs, isNorthFirst: isWrittenNorthFirst(mapCrs, this.#context), dimension: 2 };
    if (source) {
      // A geometry that names no system has that of the nearest envelope around it.
      const envelope = source.attributes.srsName
        ? undefined
        : [...ancestors, element].map(envelopeOf).findLast(Boolean);
      if (envelope) axes = { ...this.#document.axesOf(envelope, axes), dimension: axes.dimension };
      addGeometry(this.#builder, source, axes, this.#document);
    } else {
      this.#refuseUnknownGeometry(element);
    }
    const { geometry, crs } = this.#builder.take(axes.crs);
    const geometryType = source && GEOMETRY_TYPES.get(source.name);
    this.#features.push({
      id: idOf(element),
      properties: propertiesOf(element),
      geometryType,
      geometry,
      crs,
    });
    this.#feature = undefined;
  }

  /** It would otherwise pass for an attribute, and the feature would be missing from the print. */
  #refuseUnknownGeometry({ children }: XmlElement): void {
    const unknown = children
      .flatMap((property) => (property.name === "boundedBy" ? [] : property.children))
      .find((content) => [...descendants(content)].some(({ name }) => name === "posList" || name === "pos"));
    if (unknown)
      throw this.#document.errorAt(
        unknown,
        `the geometry <${unknown.name}> is not supported`,
        "Convert it to points, curves or polygons",
      );
  }

  /** A link within the document is to a feature that is read where it stands. */
  #warnIfLinked(member: XmlElement): void {
    const href = attributeOf(member, "href");
    if (href === undefined || href.startsWith("#")) return;
    const problem = `the feature at ${quote(href)} is only linked, and is left out. Have it written in place`;
    this.#context.warnings.add(this.#reading.placeOf(), problem, "linked");
  }

  #warnIfPartial({ attributes: { numberMatched, numberReturned, next } }: XmlElement): void {
    const extent = {
      sentCount: toNumber(numberReturned),
      matchedCount: toNumber(numberMatched),
      hasMore: Boolean(next),
    };
    warnIfPartial(extent, this.#reading.placeOf(), this.#context.warnings);
  }

  #exceptionOf(report: XmlElement): ServiceException {
    const words = [...descendants(report)].flatMap(({ attributes, text }) => [
      attributes.exceptionCode ?? attributes.code ?? "",
      text,
    ]);
    const message = words.join(" ").replace(/\s+/g, " ").trim();
    return new ServiceException({
      origin: "source",
      place: this.#reading.placeOf(),
      problem: `the server reports ${quote(message, LONGEST_QUOTED_EXCEPTION)}`,
      fix: "Check the request in the address",
    });
  }
}

/** An application's schema may give its collection and its members any names. */
function isCollection(root: XmlElement): boolean {
  if (COLLECTION.test(root.name)) return true;
  if (GEOMETRY_TYPES.has(root.name) || root.children.some(isGeometryProperty)) return false;
  return root.children.some(({ name }) => name.endsWith("Member")) || featuresBelow(root).length > 1;
}

/** The outermost elements that have a geometry. Those in GML's own members are taken out of the tree by now. */
function featuresBelow({ children }: XmlElement): XmlElement[] {
  return children.flatMap((child) => {
    if (GEOMETRY_TYPES.has(child.name)) return [];
    return child.children.some(isGeometryProperty) ? [child] : featuresBelow(child);
  });
}

function isGeometryProperty(property: XmlElement): boolean {
  return property.name !== "boundedBy" && holdsGeometry(property);
}

function isAboveFeatures({ name }: XmlElement, depth: number): boolean {
  return (
    depth === 0 || MEMBER.test(name) || COLLECTION.test(name) || (depth === 1 && name.endsWith("_layer"))
  );
}

/** Known by its namespace, or by the name that it gives a geometry. */
function isMapServerGml3(root: XmlElement, feature: XmlElement): boolean {
  const isMapServer =
    childNamed(feature, "msGeometry") ??
    Object.values(root.attributes).some((value) => value.includes("mapserver.gis.umn.edu"));
  return (
    Boolean(isMapServer) &&
    [...descendants(feature)].some(({ name }) => /^(pos|posList|lowerCorner)$/.test(name))
  );
}

function idOf(element: XmlElement): string | undefined {
  return element.attributes["gml:id"] ?? element.attributes.fid ?? attributeOf(element, "id");
}

function envelopeOf(element: XmlElement): XmlElement | undefined {
  return childNamed(element, "boundedBy")?.children.find(({ attributes }) => attributes.srsName);
}

/** The first, also within properties that have properties of their own. */
function geometryIn({ children }: XmlElement): XmlElement | undefined {
  const properties = children.filter(
    ({ name, children: content }) => content.length > 0 && name !== "boundedBy",
  );
  const own = properties.find(holdsGeometry)?.children[0];
  if (own) return own;
  for (const property of properties) {
    const nested = geometryIn(property);
    if (nested) return nested;
  }
  return undefined;
}

function holdsGeometry({ children: [content] }: XmlElement): boolean {
  return content !== undefined && GEOMETRY_TYPES.has(content.name);
}

function propertiesOf({ children }: XmlElement): JsonObject {
  const values = new Map<string, unknown[]>();
  for (const property of children) {
    if (property.name === "boundedBy" || holdsGeometry(property)) continue;
    const earlier = values.get(property.name);
    if (earlier) earlier.push(valueOf(property));
    else values.set(property.name, [valueOf(property)]);
  }
  return Object.fromEntries(Array.from(values, ([name, all]) => [name, all.length > 1 ? all : all[0]]));
}

/** Only the schema knows the types. Text becomes a number where that loses nothing, so 007 and 1.50 stay text. */
function valueOf(property: XmlElement): unknown {
  if (property.children.length > 0) return propertiesOf(property);
  const text = property.text.trim();
  if (text === "")
    return /^(true|1)$/.test(attributeOf(property, "nil") ?? "")
      ? null
      : (attributeOf(property, "href") ?? "");
  if (text === "true" || text === "false") return text === "true";
  const number = Number(text);
  return Number.isFinite(number) && String(number) === text ? number : text;
}
