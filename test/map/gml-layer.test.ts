import { describe, expect, test } from "vitest";
import { readGml } from "../../src/map/gml/gml-reader.js";
import { partsOf } from "../../src/map/vector/feature.js";
import { readGeoJson } from "../../src/map/vector/geojson-reader.js";
import { parseXml } from "../../src/xml.js";
import ogr from "../fixtures/gml.json";
import { failureOf, mapPicture, printMap } from "../support/apps.js";
import { dataContext } from "../support/features.js";
import { mapServer } from "../support/servers.js";

const read = (gml: string, context = dataContext()) => readGml(gml, context.reading, context);
const member = (geometry: string, more = "") =>
  `<member><site gml:id="s.1"><shape>${geometry}</shape>${more}</site></member>`;
const collection = (content: string, attributes = "") =>
  `<wfs:FeatureCollection ${attributes}>${content}</wfs:FeatureCollection>`;
const shape = (geometry: string) => read(collection(member(geometry)))[0].geometry;
const ring = (posList: string) =>
  `<exterior><LinearRing><posList>${posList}</posList></LinearRing></exterior>`;
const pairs = (line: ArrayLike<number>) =>
  Array.from({ length: line.length / 2 }, (_, index) => [line[2 * index], line[2 * index + 1]]);
const farthest = (from: ArrayLike<number>, to: ArrayLike<number>) =>
  Math.max(...pairs(from).map(([x, y]) => Math.min(...pairs(to).map(([u, v]) => Math.hypot(x - u, y - v)))));

describe.each(ogr.rows)("$shapes shapes that ogr2ogr wrote with $options", ({ shapes, gml, geoJson }) => {
  test("are those of its GeoJSON", () => {
    const context = dataContext("CRS:84");
    const [ours, theirs] = [read(gml), readGeoJson(geoJson, context.reading, context)];
    expect(ours.map(({ properties, geometryType }) => [properties, geometryType])).toEqual(
      theirs.map(({ properties, geometryType }) => [properties, geometryType]),
    );
    expect(ours[1].id).toMatch(/^shapes\.\d$/);
    expect(ours[0].crs.identity).toBe("degrees");
    if (shapes === "straight")
      return expect(ours.map(({ geometry }) => geometry)).toEqual(theirs.map(({ geometry }) => geometry));
    const [ourParts, theirParts] = [ours, theirs].map((features) =>
      features.flatMap(({ geometry }) => partsOf(geometry)),
    );
    expect(ourParts).toHaveLength(theirParts.length);
    // Half a step on the largest radius, 1.25: ours are of 1°, and those of ogr2ogr of up to 4°.
    ourParts.forEach((part, index) => {
      expect(farthest(theirParts[index], part)).toBeLessThan(0.011);
      expect(farthest(part, theirParts[index])).toBeLessThan(0.044);
    });
  });
});

test.each([
  "<coordinates>1,2 3.5,4</coordinates>",
  "<coordinates>\n 1, 2, 9\n\t3.5 ,4,9 </coordinates>",
  '<coordinates decimal="," cs=" " ts=";">1 2; 3,5 4</coordinates>',
  "<coord><X>1</X><Y>2</Y><Z>9</Z></coord><coord><X>3.5</X><Y>4</Y></coord>",
  "<pos>1 2 9</pos><pointProperty><Point><pos>3.5 4</pos></Point></pointProperty>",
  '<posList srsDimension="3">1 2 9 35e-1 4 9</posList>',
  '<posList count="2">1 2 9 9 3.5 4 9 9</posList>',
])("positions may be written %j", (positions) => {
  expect(shape(`<LineString>${positions}</LineString>`).lines).toEqual([[1, 2, 3.5, 4]]);
});

test.each([
  ["EPSG:4326", "8 47", ""],
  ["http://www.opengis.net/gml/srs/epsg.xml#4326", "8 47", ""],
  ["urn:ogc:def:crs:OGC:1.3:CRS84", "8 47", ""],
  ["urn:x-ogc:def:crs:EPSG:4326", "47 8", ""],
  ["http://www.opengis.net/def/crs/EPSG/0/4326", "47 8", ""],
  ["urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", "47 8", ""],
  ["EPSG:4326", "47 8", 'xmlns:ms="http://mapserver.gis.umn.edu/mapserver"'],
])("in %s, 47° N 8° E is %s %s, whichever element names it", (srsName, pos, root) => {
  const [named, bare] = [`srsName="${srsName}"`, `<Point><pos>${pos}</pos></Point>`];
  for (const content of [
    member(`<Point ${named}><pos>${pos}</pos></Point>`),
    member(`<Point><pos ${named}>${pos}</pos></Point>`),
    member(`<MultiPoint ${named}><pointMembers>${bare}</pointMembers></MultiPoint>`),
    `<boundedBy><Envelope ${named}/></boundedBy>${member(bare)}`,
  ]) {
    const [{ geometry, crs }] = read(collection(content, root));
    expect([geometry.points, crs.identity]).toEqual([[[8, 47]], "degrees"]);
  }
});

test("boxes, patches and composite curves", () => {
  const box = [[[0, 1, 2, 1, 2, 3, 0, 3, 0, 1]]];
  expect(shape("<Box><coordinates>0,1 2,3</coordinates></Box>").polygons).toEqual(box);
  expect(
    shape("<Envelope><lowerCorner>0 1</lowerCorner><upperCorner>2 3</upperCorner></Envelope>").polygons,
  ).toEqual(box);
  expect(
    shape(
      `<Surface><name>a</name><patches><PolygonPatch>${ring("0 1 2 1 2 3 0 3")}</PolygonPatch></patches></Surface>`,
    ).polygons,
  ).toEqual(box);
  const line = (posList: string) => `<LineString><posList>${posList}</posList></LineString>`;
  const backward = `<OrientableCurve orientation="-"><baseCurve>${line("5 6 3 4")}</baseCurve></OrientableCurve>`;
  expect(
    shape(
      `<CompositeCurve><curveMember>${line("1 2 3 4")}</curveMember><curveMember>${backward}</curveMember></CompositeCurve>`,
    ).lines,
  ).toEqual([[1, 2, 3, 4, 5, 6]]);
});

test("arcs by their centre, in the plane and on the ground", () => {
  const arc = (content: string, srs = "") =>
    pairs(
      shape(
        `<Curve ${srs}><segments><ArcByCenterPoint>${content}<startAngle>0</startAngle><endAngle>90</endAngle></ArcByCenterPoint></segments></Curve>`,
      ).lines[0],
    );
  const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6));
  const flat = arc('<pos>10 20</pos><radius uom="km">2</radius>');
  expect([flat[0], flat.at(-1)]).toEqual([near(2010, 20), near(10, 2020)]);
  // A degree of the equator is 111,319.49 m, and the first of a meridian 110,574.39 m.
  const round = arc(
    '<pos>0 5</pos><radius uom="m">110574.39</radius>',
    'srsName="urn:ogc:def:crs:EPSG::4326"',
  );
  expect([round[0], round.at(-1)]).toEqual([near(5, 1), near(5 + 110574.39 / 111319.49, 0)]);
});

test("attributes get a type only where that loses nothing", () => {
  const more =
    '<n>-2.5</n><zip>007</zip><big>12345678901234567891</big><ok>true</ok><no xsi:nil="true"/><t>a</t><t>b</t><at><k>1</k></at>';
  const [{ id, properties }] = read(collection(member("<Point/>", more)));
  expect([id, properties]).toEqual([
    "s.1",
    { n: -2.5, zip: "007", big: "12345678901234567891", ok: true, no: null, t: ["a", "b"], at: { k: 1 } },
  ]);
});

test("features are found in any kind of collection, or alone", () => {
  const point = "<Point><pos>1 2</pos></Point>";
  const site = `<site><member>club</member><shape>${point}</shape></site>`;
  const count = (gml: string) => read(gml).flatMap(({ geometry }) => geometry.points).length;
  expect(count(collection(`<featureMembers>${site}${site}</featureMembers>`))).toBe(2);
  expect(count(collection(`<member>${collection(member(point))}</member>`.repeat(2)))).toBe(2);
  expect(count(`<msGMLOutput><a_layer><a_feature><g>${point}</g></a_feature></a_layer></msGMLOutput>`)).toBe(
    1,
  );
  expect([site, point, "<FeatureCollection/>"].map(count)).toEqual([1, 1, 0]);
});

test("what a reader takes from a document is not kept in its tree", () => {
  const root = parseXml(
    "<a> <b/> <c/> <b/></a>",
    { origin: "app", place: "x" },
    { take: ({ name }) => name === "b" },
  );
  expect([root.children.map(({ name }) => name), root.text]).toEqual([["c"], ""]);
});

test("features that the server kept back are a warning", () => {
  const context = dataContext();
  read(collection('<member xlink:href="other.gml#a"/>', 'numberMatched="9" numberReturned="1"'), context);
  expect(context.warnings.list()).toEqual([
    expect.stringMatching(/only linked/),
    expect.stringMatching(/only 1 of 9/),
  ]);
});

const REPORT =
  '<ows:ExceptionReport><ows:Exception exceptionCode="Bad"><ows:ExceptionText>No type\n roads</ows:ExceptionText></ows:Exception></ows:ExceptionReport>';
test.each([
  [`<!DOCTYPE a [<!ENTITY b "c">]>${collection("")}`, /has a DOCTYPE/],
  [REPORT, /the server reports "Bad No type roads"/],
  [collection(`${member("<Point/>")}<truncatedResponse>${REPORT}</truncatedResponse>`), /No type roads/],
  [
    collection(member("<SimplePolygon><posList>0 0 1 1 1 0</posList></SimplePolygon>")),
    /<SimplePolygon> is not supported/,
  ],
  ["<html><body>Sign in</body></html>", /<html> holds no GML features/],
  [collection(member("<Point/>")).slice(0, -9), /not well formed/],
  [
    collection(member("<LineString><posList>1 2 3</posList></LineString>")),
    /:1 \(feature "s.1"\): 3 numbers are not positions of 2/,
  ],
  [collection(member("<Point><pos>1 north</pos></Point>")), /"north" is not a number/],
  [collection(member('<Point srsName="EPSG:1"/>')), /"EPSG:1" is not known/],
  [collection(member("<Curve><segments><Clothoid/></segments></Curve>")), /<Clothoid> is not supported/],
  [collection(member('<MultiCurve><curveMember xlink:href="#c"/></MultiCurve>')), /only a link to "#c"/],
])("unreadable GML is an error: %#", (gml, message) => {
  expect(() => read(gml)).toThrow(message);
});

test("a gml layer is styled by its attributes, zoomed to, and fetched once", async () => {
  const { url, requests } = await mapServer(() =>
    collection(
      member(`<Polygon>${ring("5000 7000 5400 7000 5400 7200 5000 7200")}</Polygon>`, "<size>3</size>"),
    ),
  );
  const style = {
    version: 2,
    "[size = 3]": { symbolizers: [{ type: "polygon", fillColor: "red", strokeWidth: 0 }] },
  };
  const picture = await mapPicture({
    bbox: null,
    zoomToFeatures: { minScale: 100 },
    layers: [{ type: "GML", url, style }],
  });
  expect([picture.inkIn().extent, requests.length]).toEqual([[10, 30, 90, 70], 1]);
});

test("an exception with an error status fails the job with both, whatever failOnError says", async () => {
  const { url } = await mapServer((_, response) => void response.writeHead(400).end(REPORT));
  expect(await failureOf(printMap({ layers: [{ type: "gml", url, failOnError: false }] }))).toMatch(
    /^attributes.map.layers\[0\].url: .* answered 400 Bad Request, and the server reports "Bad No type roads"/,
  );
});

test("GML is reprojected, unless the map makes sense only in the features' own system", async () => {
  const gml = collection(member('<Point srsName="EPSG:32632"><pos>500000 5200000</pos></Point>'));
  const drawn = (projection: string, center: number[]) =>
    mapPicture(
      { projection, center, scale: 10000, layers: [{ type: "gml", url: "a.gml" }] },
      { "a.gml": gml },
    );
  // By cs2cs.
  const reprojected = await drawn("CRS:84", [9, 46.9535292]);
  expect([reprojected.inkIn().x, reprojected.inkIn().y, reprojected.warnings]).toEqual([
    expect.closeTo(50, 0),
    expect.closeTo(50, 0),
    [],
  ]);
  // Those numbers are a place in the next zone, and none in Switzerland's system.
  expect((await drawn("EPSG:32633", [500000, 5200000])).inkIn().amount).toBe(0);
  const misnamed = await drawn("EPSG:2056", [500000, 5200000]);
  expect([misnamed.inkIn().x, misnamed.warnings]).toEqual([
    expect.closeTo(50, 0),
    [expect.stringMatching(/Set its projection to EPSG:32632/)],
  ]);
});

test("features are found in members that an application's schema names", () => {
  const road = (x: number) =>
    `<road><boundedBy><Envelope/></boundedBy><lanes>${x}</lanes><at><Point><pos>${x} 5</pos></Point></at></road>`;
  const lanesIn = (gml: string) =>
    read(gml).map(({ properties, geometry }) => [properties.lanes, geometry.points]);
  const [first, second] = [1, 2].map((x) => [x, [[x, 5]]]);
  expect(lanesIn(`<Town><roadMember>${road(1)}</roadMember></Town>`)).toEqual([first]);
  expect(lanesIn(`<Town><roads>${road(1)}${road(2)}</roads></Town>`)).toEqual([first, second]);
  expect(lanesIn(collection(`<member>${road(1)}</member><others>${road(2)}</others>`))).toEqual([
    first,
    second,
  ]);
  expect(lanesIn(road(1))).toEqual([first]);
});

test("KML is refused by name", () => {
  const kml = "<kml><Placemark><Point><coordinates>8,47</coordinates></Point></Placemark></kml>";
  expect(() => read(kml)).toThrow("this is KML, not GML");
});
