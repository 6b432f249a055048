// Bytes, and what stands for an image. Nothing here reads a file or an address: it only carries the name.
import { quote } from "../../quoting.js";
import { Kind, tableOf, type JavaClass, type JavaClasses } from "./kinds.js";
import {
  asIndex,
  asString,
  checkTextLength,
  isArray,
  JavaFault,
  JavaObject,
  mismatch,
  numberIn,
  toText,
  type JavaValue,
} from "./values.js";

interface Bytes {
  readonly bytes: Uint8Array;
}
interface Located {
  readonly location: string;
}

export const BYTES = new Kind<Bytes>(["byte[]"]);
const STREAM = new Kind<Bytes>(["ByteArrayInputStream", "InputStream"]);
const RENDERER = new Kind<Bytes | Located>(["Renderable", "DataRenderable"]);
const locationOf = ({ location }: Located): string => location;
const FILE = new Kind<Located>(["File"], {
  text: locationOf,
  methods: { getPath: locationOf, getName: ({ location }) => location.slice(location.lastIndexOf("/") + 1) },
});
const ADDRESS: Kind<Located> = new Kind<Located>(["Serializable"], {
  text: locationOf,
  key: ({ location }) => `URL(${location})`,
  methods: { toExternalForm: locationOf, toURL: (address) => ADDRESS.create(address, "URL") },
});

export function javaBytes(bytes: Uint8Array): JavaObject<Bytes> {
  checkTextLength(bytes.length / 4);
  return BYTES.create({ bytes });
}

function bufferOf(value: JavaValue | undefined): Buffer {
  if (isArray(value)) return Buffer.from(value.map(numberIn));
  const { bytes } = BYTES.stateOf(value);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

const CHARSET = new Kind<string>(["Charset"], { text: String, methods: { name: (name) => name } });
const ENCODINGS = new Map<string, "utf8" | "latin1" | "ascii" | "utf16le">([
  ["UTF8", "utf8"],
  ["ISO88591", "latin1"],
  ["LATIN1", "latin1"],
  ["USASCII", "ascii"],
  ["ASCII", "ascii"],
  ["UTF16LE", "utf16le"],
]);

function encodingOf(charset: JavaValue = "UTF-8"): BufferEncoding {
  const encoding = ENCODINGS.get(toText(charset).toUpperCase().replace(/[-_]/g, ""));
  if (encoding) return encoding;
  throw new JavaFault(`the character set ${quote(toText(charset))} is not supported`);
}

export function encodeText(text: string, charset?: JavaValue): Buffer {
  const encoding = encodingOf(charset);
  if (encoding.startsWith("utf")) return Buffer.from(text, encoding);
  return Buffer.from(
    text.replace(encoding === "ascii" ? /[\x80-\u{10ffff}]/gu : /[\u0100-\u{10ffff}]/gu, "?"),
    encoding,
  );
}

export function decodeBytes(bytes: JavaValue, charset?: JavaValue): string {
  return bufferOf(bytes).toString(encodingOf(charset));
}

type Alphabet = "basic" | "url" | "mime";
const base64Text = (data: JavaValue): string =>
  typeof data === "string" ? data : bufferOf(data).toString("latin1");

function decodeBase64(alphabet: Alphabet, data: JavaValue): JavaValue {
  const text = base64Text(data);
  const stray = alphabet === "mime" ? null : (alphabet === "url" ? /[^\w=-]/ : /[^a-z\d+/=]/i).exec(text);
  if (stray) throw new JavaFault(`${quote(stray[0])} is no character of Base64`);
  return javaBytes(Buffer.from(text, "base64"));
}

function encodeBase64({ alphabet, isPadded }: Encoder, bytes: JavaValue): string {
  const padded = bufferOf(bytes).toString("base64");
  const text = isPadded ? padded : padded.replaceAll("=", "");
  if (alphabet === "mime") return text.replace(/.{76}(?!$)/g, "$&\r\n");
  return alphabet === "url" ? text.replaceAll("+", "-").replaceAll("/", "_") : text;
}

interface Encoder {
  readonly alphabet: Alphabet;
  readonly isPadded: boolean;
}
const DECODER = new Kind<Alphabet>(["Decoder"], { methods: { decode: decodeBase64 } });
const ENCODER: Kind<Encoder> = new Kind<Encoder>(["Encoder"], {
  methods: {
    encodeToString: encodeBase64,
    encode: (encoder, bytes) => javaBytes(Buffer.from(encodeBase64(encoder, bytes))),
    withoutPadding: ({ alphabet }) => ENCODER.create({ alphabet, isPadded: false }),
  },
});

function address(className: string): JavaClass {
  const create = (first: JavaValue, relative?: JavaValue): JavaValue => {
    const text = asString(relative ?? first);
    const base = relative === undefined ? undefined : toText(first);
    if (className === "URL" && !URL.canParse(text, base)) throw new JavaFault(`${quote(text)} is no URL`);
    return ADDRESS.create({ location: base ? new URL(text, base).href : text }, className);
  };
  return { new: create, create };
}

/** Apache Commons Codec's, which comes with MapFish Print and skips what is no Base64. */
const LENIENT_BASE64: JavaClass = {
  decodeBase64: (data) => (data === null ? null : decodeBase64("mime", data)),
  encodeBase64String: (bytes) => (bytes === null ? null : bufferOf(bytes).toString("base64")),
};

export const BINARY_CLASSES: JavaClasses = {
  "java.io.ByteArrayInputStream": {
    new(data, offset?: JavaValue, length?: JavaValue) {
      const bytes = bufferOf(data);
      const start = offset === undefined ? 0 : asIndex(offset, bytes.length);
      return STREAM.create({
        bytes: bytes.subarray(start, length === undefined ? undefined : start + numberIn(length)),
      });
    },
  },
  "java.io.File": {
    new: (...parts) =>
      FILE.create({
        location: parts
          .map((part) => (FILE.has(part) ? toText(part) : asString(part)))
          .join("/")
          .replace(/\/+/g, "/"),
      }),
    separator: "/",
  },
  "java.net.URL": address("URL"),
  "java.net.URI": address("URI"),
  "java.net.URLEncoder": {
    encode: (text, charset) =>
      asString(text)
        .replace(/[^\w.* -]+/g, (run) =>
          encodeText(run, charset).toString("hex").toUpperCase().replace(/../g, "%$&"),
        )
        .replaceAll(" ", "+"),
  },
  "java.net.URLDecoder": {
    decode(text, charset) {
      if (/%(?![\da-f]{2})/i.test(asString(text)))
        throw new JavaFault(`${quote(asString(text))} has a % with no code after it`);
      return asString(text)
        .replaceAll("+", " ")
        .replace(/(?:%..)+/g, (run) =>
          Buffer.from(run.replaceAll("%", ""), "hex").toString(encodingOf(charset)),
        );
    },
  },
  "java.nio.charset.Charset": {
    forName: (name) => CHARSET.create(asString(name).toUpperCase()),
    defaultCharset: () => CHARSET.create("UTF-8"),
  },
  "java.nio.charset.StandardCharsets": {
    ...tableOf(["UTF_8", "ISO_8859_1", "US_ASCII", "UTF_16LE"], (name) =>
      CHARSET.create(name.replaceAll("_", "-")),
    ),
  },
  "java.util.Base64": {
    getDecoder: () => DECODER.create("basic"),
    getUrlDecoder: () => DECODER.create("url"),
    getMimeDecoder: () => DECODER.create("mime"),
    getEncoder: () => ENCODER.create({ alphabet: "basic", isPadded: true }),
    getUrlEncoder: () => ENCODER.create({ alphabet: "url", isPadded: true }),
    getMimeEncoder: () => ENCODER.create({ alphabet: "mime", isPadded: true }),
  },
  "org.apache.commons.codec.binary.Base64": LENIENT_BASE64,
  "net.sf.jasperreports.renderers.ResourceRenderer": {
    getInstance: (location) =>
      location === null ? null : RENDERER.create({ location: asString(location) }, "ResourceRenderer"),
  },
  "net.sf.jasperreports.renderers.SimpleDataRenderer": {
    getInstance: (bytes) => RENDERER.create({ bytes: bufferOf(bytes) }, "SimpleDataRenderer"),
  },
  "javax.imageio.ImageIO": {
    read(source) {
      if (!STREAM.has(source) && !FILE.has(source) && !ADDRESS.has(source))
        throw mismatch(source, "InputStream");
      return RENDERER.create((source as JavaObject<Bytes | Located>).state!, "BufferedImage", "Image");
    },
  },
};
