// From PROJ's answers to the lines of the data file.
import { execFileSync } from "node:child_process";
import type { BaseRecord, ShiftRecord, SystemRecord } from "../../src/geodesy/crs/catalogue.js";
import {
  axesOf,
  DefinitionFault,
  plainName,
  WGS84_DATUM,
  type Projection,
} from "../../src/geodesy/crs/definition.js";
import { reversed, shifted, type HelmertParameters } from "../../src/geodesy/crs/helmert.js";
import { readProjString } from "../../src/geodesy/crs/proj-string.js";
import { RADIANS_PER_DEGREE } from "../../src/units.js";
import type { Answer, Described } from "./answers.js";

const NO_SHIFT: ShiftRecord = { name: "None needed", accuracyM: 0 };

const rounded = (value: number, digits = 14): number => Number(value.toPrecision(digits));

export function recordsOf(
  answers: Answer[],
  datumNames: [name: string, code: string][],
): Map<string, unknown> {
  const records = new Map<string, unknown>(ellipsoidRecords());
  const described = answers.filter((answer) => "base" in answer);
  const shiftKeys = new Map<string, string>();
  const shiftKeyOf = (answer: Described): string | null => {
    const isWgs84 = datumIdentity(answer) === WGS84_DATUM.identity;
    const record = isWgs84 ? NO_SHIFT : answer.shift && shiftRecord(answer.shift, answer.base.meridianRad);
    if (!record) return null;
    const text = JSON.stringify(record);
    if (!shiftKeys.has(text)) shiftKeys.set(text, String(shiftKeys.size));
    records.set(`shift:${shiftKeys.get(text)}`, record);
    return shiftKeys.get(text)!;
  };

  const byCode = new Map(described.map((answer) => [answer.code, answer]));
  for (const [name, code] of datumNames)
    if (byCode.has(code) && !records.has(`datum:${plainName(name)}`))
      records.set(`datum:${plainName(name)}`, code);
  const inPlainDegrees = datumNames.flatMap(([, code]) => byCode.get(code) ?? []).filter(isInPlainDegrees);

  for (const answer of answers) {
    if ("horizontal" in answer) records.set(answer.code, { horizontal: answer.horizontal });
    else if ("type" in answer)
      records.set(answer.code, { name: answer.name, refused: `a ${answer.type} has no map coordinates` });
    else {
      const base = answer.base.code ?? answer.code;
      if (!records.has(`base:${base}`)) records.set(`base:${base}`, baseRecord(answer, inPlainDegrees));
      records.set(answer.code, systemRecord(answer, base, shiftKeyOf(answer)));
    }
  }
  return records;
}

function isInPlainDegrees({ base }: Described): boolean {
  return base.meridianRad === 0 && rounded(base.unitRad / RADIANS_PER_DEGREE) === 1;
}

/** EPSG lists a datum again for each prime meridian, as in NTF (Paris). */
function datumIdentity({ base }: Described): string {
  return plainName(base.meridianRad === 0 ? base.datum : base.datum.replace(/ \([^(]*\)$/, ""));
}

function baseRecord(answer: Described, inPlainDegrees: Described[]): BaseRecord {
  const { datum, radiusM, polarRadiusM, meridianRad } = answer.base;
  const identity = datumIdentity(answer);
  const plain = isInPlainDegrees(answer)
    ? answer
    : inPlainDegrees.find((other) => datumIdentity(other) === identity);
  return {
    name: datum.replace(/ ensemble$/, ""),
    identity,
    ellipsoid: {
      equatorialRadiusM: radiusM,
      flattening: radiusM === polarRadiusM ? 0 : 1 / rounded(radiusM / (radiusM - polarRadiusM), 12),
    },
    primeMeridianDeg: rounded(meridianRad / RADIANS_PER_DEGREE),
    geographic: plain?.base.code
      ? { code: plain.base.code, isNorthFirst: plain.base.isNorthFirst }
      : undefined,
  };
}

function systemRecord(answer: Described, base: string, shift: string | null): SystemRecord {
  const { name, area, axes, unit, method } = answer;
  try {
    const common = [name, area, axesOf(axes[0], axes[1][0])] as const;
    if (method === null) return [...common, rounded(unit[1] / RADIANS_PER_DEGREE), base, shift];
    const projection = projectionOf(answer);
    return [...common, unit[1], base, shift, projection.method, projection.parameters];
  } catch (thrown) {
    if (!(thrown instanceof DefinitionFault)) throw thrown;
    return { name, refused: thrown.problem };
  }
}

function projectionOf({ proj, projected, method, base }: Described): Projection {
  const refusal = (problem: string): DefinitionFault => new DefinitionFault(problem, "");
  if (!proj || !projected) throw refusal("PROJ has no formulas for it to check ours against");
  // For these PROJ 9.1 puts a like method in place of EPSG's, so that to agree with it would prove nothing.
  const isSphereOnEllipsoid = /Equal Area \(Spherical\)/.test(method!) && base.radiusM !== base.polarRadiusM;
  if (isSphereOnEllipsoid || method!.includes("Belgium"))
    throw refusal("neither PROJ nor proj4 computes its method as EPSG defines it");
  if (/^\+proj=merc .*\+nadgrids=@null/.test(proj)) return { method: "webmerc", parameters: {} };
  const words = proj
    .replace("+f=0 ", "+sphere ")
    .split(" ")
    .filter((word) => !/^\+(datum|ellps|a|b|rf|R|towgs84|nadgrids|pm|units|to_meter|axis)=/.test(word));
  return readProjString(words.join(" ")).projection!;
}

/** The steps of a PROJ pipeline as one Helmert shift. The comparison with PROJ shows what that loses. */
function shiftRecord(
  { name, accuracyM, pipeline }: NonNullable<Described["shift"]>,
  meridianRad: number,
): ShiftRecord {
  const steps = pipeline.split("step").filter((step) => /proj=(helmert|molobadekas)/.test(step));
  // A few datums are first turned in longitude, beyond what their prime meridian accounts for.
  const turnDeg = /pm=(-?[\d.]+)/.exec(pipeline)?.[1];
  const turnArcSeconds = turnDeg ? 3600 * (Number(turnDeg) - meridianRad / RADIANS_PER_DEGREE) : 0;
  const sum = steps
    .map(helmertStep)
    .reduce<HelmertParameters>(
      (a, b) => [...shifted(b, a[0], a[1], a[2]), a[3] + b[3], a[4] + b[4], a[5] + b[5], a[6] + b[6]],
      [0, 0, 0, 0, 0, turnArcSeconds, 0],
    );
  return {
    name: name.replace(/( \+ )?axis order change \([^)]*\)( \+ )?/g, ""),
    accuracyM: accuracyM >= 0 ? accuracyM : undefined,
    parameters: pipeline.includes("proj=cart") ? sum.map((value) => Number(value.toFixed(7))) : undefined,
  };
}

function helmertStep(step: string): HelmertParameters {
  const value = (name: string): number => Number(new RegExp(` ${name}=(\\S+)`).exec(step)?.[1] ?? 0);
  const turn = step.includes("coordinate_frame") ? -1 : 1;
  const linear = [turn * value("rx"), turn * value("ry"), turn * value("rz"), value("s")] as const;
  // Molodensky-Badekas turns about a point, which is a turn about the centre and another translation.
  const [px, py, pz] = [value("px"), value("py"), value("pz")];
  const translation = shifted([value("x") + px, value("y") + py, value("z") + pz, ...linear], -px, -py, -pz);
  return step.includes(" inv ") ? reversed([...translation, ...linear]) : [...translation, ...linear];
}

function ellipsoidRecords(): [string, unknown][] {
  const lines = execFileSync("proj", ["-le"], { encoding: "utf8" }).matchAll(
    /^ *(\S+) a=(\S+) +(rf|b)=(\S+)/gm,
  );
  return [...lines].map(([, name, a, kind, size]) => [
    `ellipsoid:${name!.toLowerCase()}`,
    {
      equatorialRadiusM: Number(a),
      flattening: kind === "rf" ? 1 / Number(size) : 1 - Number(size) / Number(a),
    },
  ]);
}
