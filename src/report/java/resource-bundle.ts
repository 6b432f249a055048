import { quote } from "../../quoting.js";
import { Kind } from "./kinds.js";
import { asString, JavaFault, toText, type JavaValue } from "./values.js";

interface Bundle {
  readonly texts: ReadonlyMap<string, string>;
  readonly locale: JavaValue;
}

function required({ texts }: Bundle, key: JavaValue): string {
  const text = texts.get(asString(key));
  if (text === undefined) throw new JavaFault(`the resource bundle has no key ${quote(toText(key))}`);
  return text;
}

export const BUNDLE = new Kind<Bundle>(["PropertyResourceBundle", "ResourceBundle"], {
  methods: {
    getString: required,
    getObject: required,
    containsKey: ({ texts }, key) => texts.has(asString(key)),
    getLocale: ({ locale }) => locale,
  },
});

/** `$R{key}` and `str(key)`. */
export function resourceText(parameters: ReadonlyMap<string, JavaValue>, key: JavaValue): JavaValue {
  const bundle = parameters.get("REPORT_RESOURCE_BUNDLE") ?? null;
  const text = bundle === null || key === null ? undefined : BUNDLE.stateOf(bundle).texts.get(asString(key));
  if (text !== undefined) return text;
  switch (parameters.get("whenResourceMissingType")) {
    case "Empty":
      return "";
    case "Key":
      return key;
    case "Error":
      throw new JavaFault(
        `${bundle ? "the resource bundle has no key" : "the report has no resource bundle to give"} ${quote(toText(key))}`,
      );
    default:
      return null;
  }
}
