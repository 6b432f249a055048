// From the unpacked bytes of a tile or strip to numbers.
import { endianness } from "node:os";

export type Samples =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export interface SampleType {
  readonly kind: "uint" | "int" | "float";
  readonly bits: number;
}

export interface SampleLayout {
  readonly type: SampleType;
  readonly widthPx: number;
  readonly samplesPerPixel: number;
  readonly isLittleEndian: boolean;
  readonly predictor: number;
}

interface SamplesConstructor {
  new (length: number): Samples;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Samples;
}

const ARRAYS_BY_TYPE: Readonly<Record<string, SamplesConstructor>> = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};
const DIFFERENCE_PREDICTOR = 2;
const FLOAT_PREDICTOR = 3;
const IS_HOST_LITTLE_ENDIAN = endianness() === "LE";

const isPacked = ({ kind, bits }: SampleType): boolean =>
  kind === "uint" && bits >= 1 && bits < 16 && bits !== 8;

/** Undefined for a type that cannot be read. */
export function arrayFor(type: SampleType): SamplesConstructor | undefined {
  return isPacked(type) ? Uint16Array : ARRAYS_BY_TYPE[`${type.kind}${type.bits}`];
}

export function rowByteCount({ type, widthPx, samplesPerPixel }: SampleLayout): number {
  return Math.ceil((widthPx * samplesPerPixel * type.bits) / 8);
}

/** Uses up `bytes`. */
export function toSamples(bytes: Uint8Array, rows: number, layout: SampleLayout): Samples {
  const { type, predictor, samplesPerPixel } = layout;
  const [rowBytes, rowSamples] = [rowByteCount(layout), layout.widthPx * samplesPerPixel];
  if (bytes.length < rows * rowBytes) throw new Error("a tile or strip is cut off or damaged");
  if (isPacked(type)) return unpackBits(bytes, rows, rowSamples, type.bits);

  const sampleBytes = type.bits / 8;
  const used = bytes.subarray(0, rows * rowBytes);
  const own = used.byteOffset % sampleBytes === 0 ? used : new Uint8Array(used);
  if (predictor === FLOAT_PREDICTOR) {
    addUpRows(own, rowBytes, samplesPerPixel);
    interleaveBytePlanes(own, rowSamples, sampleBytes);
  }
  const isLittleEndian = layout.isLittleEndian && predictor !== FLOAT_PREDICTOR;
  if (isLittleEndian !== IS_HOST_LITTLE_ENDIAN) swapBytes(own, sampleBytes);
  const viewAs = (Type: SamplesConstructor): Samples =>
    new Type(own.buffer, own.byteOffset, rows * rowSamples);
  if (predictor === DIFFERENCE_PREDICTOR) {
    // The differences are those of whole numbers, even where the bits stand for floats.
    if (type.bits === 64)
      addUpLongRows(
        new BigUint64Array(own.buffer, own.byteOffset, rows * rowSamples),
        rowSamples,
        samplesPerPixel,
      );
    else addUpRows(viewAs(ARRAYS_BY_TYPE[`uint${type.bits}`]!), rowSamples, samplesPerPixel);
  }
  return viewAs(arrayFor(type)!);
}

function addUpRows(values: Samples, rowLength: number, stride: number): void {
  for (let start = 0; start < values.length; start += rowLength) {
    for (let index = start + stride; index < start + rowLength; index++)
      values[index]! += values[index - stride]!;
  }
}

function addUpLongRows(values: BigUint64Array, rowLength: number, stride: number): void {
  for (let index = 0; index < values.length; index++) {
    if (index % rowLength >= stride) values[index]! += values[index - stride]!;
  }
}

/** Each row holds its samples' highest bytes first, then their next, and so on. */
function interleaveBytePlanes(bytes: Uint8Array, rowSamples: number, sampleBytes: number): void {
  const row = new Uint8Array(rowSamples * sampleBytes);
  for (let start = 0; start < bytes.length; start += row.length) {
    row.set(bytes.subarray(start, start + row.length));
    for (let plane = 0; plane < sampleBytes; plane++) {
      for (let sample = 0; sample < rowSamples; sample++)
        bytes[start + sample * sampleBytes + plane] = row[plane * rowSamples + sample]!;
    }
  }
}

function swapBytes(bytes: Uint8Array, sampleBytes: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (sampleBytes === 2) buffer.swap16();
  else if (sampleBytes === 4) buffer.swap32();
  else if (sampleBytes === 8) buffer.swap64();
}

/** Highest bit first; each row starts on a byte. */
function unpackBits(bytes: Uint8Array, rows: number, rowSamples: number, bits: number): Uint16Array {
  const samples = new Uint16Array(rows * rowSamples);
  let position = 0;
  for (let start = 0; start < samples.length; start += rowSamples) {
    let pending = 0;
    let pendingBits = 0;
    for (let index = start; index < start + rowSamples; index++) {
      for (; pendingBits < bits; pendingBits += 8) pending = (pending << 8) | bytes[position++]!;
      pendingBits -= bits;
      samples[index] = (pending >>> pendingBits) & ((1 << bits) - 1);
    }
  }
  return samples;
}
