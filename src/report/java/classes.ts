// The allow-list: every class that an expression may name.
import { columnLetters } from "../../column-letters.js";
import { DataSource, emptyDataSource, listDataSource, recordOf, type DataRecord } from "../records.js";
import { BINARY_CLASSES } from "./binary.js";
import { COLLECTION_CLASSES, entriesOf, itemsOf } from "./collections.js";
import { DATE_CLASSES } from "./dates.js";
import { Kind, type JavaClass, type JavaClasses } from "./kinds.js";
import { LOCALE_CLASSES } from "./locale.js";
import { NUMBER_FORMAT_CLASSES } from "./number-format.js";
import { NUMBER_CLASSES } from "./numbers.js";
import { convert } from "./operators.js";
import { REGEX_CLASSES } from "./regex.js";
import { STRING_CLASSES } from "./strings.js";
import { TEMPORAL_CLASSES } from "./temporal-classes.js";
import { MESSAGE_CLASSES } from "./text-formats.js";
import { ZONE_CLASSES } from "./time-zones.js";
import {
  asNumber,
  int,
  isInstance,
  isObjectOf,
  long,
  mismatch,
  numberIn,
  simpleClassName,
  type JavaValue,
} from "./values.js";

/** Blank for −1, which stands for no page, and as in MapFish Print for page 0 too. */
const HUMAN_ALPHA_SERIE: JavaClass = {
  toString(number: JavaValue) {
    const index = convert(asNumber(number), "int").value;
    return index > 0 ? columnLetters(index) : "";
  },
};

function mapSource(rows: JavaValue): JavaValue {
  return listDataSource((rows === null ? [] : itemsOf(rows)).map((row) => recordOf(new Map(entriesOf(row)))));
}

/** A field goes by its description or else its name: a path of keys, or _THIS for the item itself. */
function beanRecord(bean: JavaValue, usesDescription: boolean): DataRecord {
  return ({ name, description }) => {
    const path = (usesDescription && description?.trim()) || name;
    if (path === "_THIS") return bean;
    return path.split(".").reduce((owner: JavaValue, key) => {
      if (owner !== null && !isObjectOf(owner, "Map")) throw mismatch(owner, "Map");
      return owner && (new Map(entriesOf(owner)).get(key) ?? null);
    }, bean);
  };
}

const beanSource = (className: string): JavaClass => ({
  new(beans, usesDescription = true) {
    const records = (beans === null ? [] : itemsOf(beans)).map((bean) =>
      beanRecord(bean, usesDescription === true),
    );
    return new DataSource(className, records, { getRecordCount: () => int(records.length) });
  },
});

const ALL_CLASSES: JavaClasses = {
  ...STRING_CLASSES,
  ...NUMBER_CLASSES,
  ...COLLECTION_CLASSES,
  ...LOCALE_CLASSES,
  ...NUMBER_FORMAT_CLASSES,
  ...MESSAGE_CLASSES,
  ...DATE_CLASSES,
  ...ZONE_CLASSES,
  ...TEMPORAL_CLASSES,
  ...REGEX_CLASSES,
  ...BINARY_CLASSES,
  "java.lang.System": { currentTimeMillis: () => long(Date.now()), lineSeparator: () => "\n" },
  "net.sf.jasperreports.engine.JREmptyDataSource": {
    new: (count = int(1)) => emptyDataSource(numberIn(count)),
  },
  "net.sf.jasperreports.engine.data.JRMapCollectionDataSource": { new: mapSource },
  "net.sf.jasperreports.engine.data.JRMapArrayDataSource": { new: mapSource },
  "net.sf.jasperreports.engine.data.JRBeanCollectionDataSource": beanSource("JRBeanCollectionDataSource"),
  "net.sf.jasperreports.engine.data.JRBeanArrayDataSource": beanSource("JRBeanArrayDataSource"),
  "org.mapfish.print.jasperreports.HumanAlphaSerie": HUMAN_ALPHA_SERIE,
  // Its package before MapFish Print 3.31.
  "org.mapfish.print.HumanAlphaSerie": HUMAN_ALPHA_SERIE,
};

const CLASSES = new Map(Object.entries(ALL_CLASSES));
/** Of two classes with one simple name, the first has it. */
const FULL_NAMES = new Map([...CLASSES.keys()].reverse().map((name) => [simpleClassName(name), name]));

/** By its full name or its simple one, which needs an import only to choose between two classes. */
export function findClass(name: string, imports: readonly string[] = []): JavaClass | undefined {
  return CLASSES.get(
    imports.find((imported) => imported.endsWith(`.${name}`)) ?? FULL_NAMES.get(name) ?? name,
  );
}

/** The class that an `import static` takes this member from. */
export function findStaticImport(member: string, imports: readonly string[] = []): JavaClass | undefined {
  return imports
    .map((imported) => /^static\s+(.+)\.(\w+|\*)$/.exec(imported.trim()))
    .map((match) => (match && [member, "*"].includes(match[2]!) ? CLASSES.get(match[1]!) : undefined))
    .find((javaClass) => javaClass && Object.hasOwn(javaClass, member));
}

const fullName = (name: string): string =>
  FULL_NAMES.get(name) ??
  (name === "JRTableModelDataSource" ? `net.sf.jasperreports.engine.data.${name}` : name);

/** It has a name and nothing else: there is no reflection. */
const CLASS = new Kind<string>(["Class"], {
  text: (name) => `class ${fullName(name)}`,
  methods: {
    getName: fullName,
    getCanonicalName: fullName,
    getTypeName: fullName,
    getSimpleName: (name) => name,
    isInstance: (name, value) => value !== null && isInstance(value, name),
  },
});
const classObjects = new Map<string, JavaValue>();

/** One for each name, since templates compare them with ==. */
export function classObject(simpleName: string): JavaValue {
  if (!classObjects.has(simpleName)) classObjects.set(simpleName, CLASS.create(simpleName));
  return classObjects.get(simpleName)!;
}
