// The typed face of assembly/raster.ts, where each function is described.
import { loadKernels, type Address, type KernelMemory } from "./kernel-memory.js";

type Rows = [address: Address, strideBytes: number];
type Size = [widthPx: number, heightPx: number];
type Mapping = [u: number, v: number, duDx: number, dvDx: number, duDy: number, dvDy: number];

type ResampleArguments = [...block: Rows, ...size: Size, ...window: Rows, ...mapping: Mapping];

export interface RasterFunctions {
  readonly resampleNearest: (...args: ResampleArguments) => void;
  readonly resampleBilinear: (...args: ResampleArguments) => void;
  readonly resampleBicubic: (...args: ResampleArguments) => void;
  readonly resampleArea: (
    ...args: [...ResampleArguments, boxWidth: number, boxHeight: number, windowHeight: number]
  ) => void;
  composite(...args: [...target: Rows, ...source: Rows, ...size: Size, opacity: number]): void;
  multiplyByMask(pixels: Address, mask: Address, count: number): void;
  premultiply(target: Address, source: Address, count: number): void;
  isOpaque(pixels: Address, count: number): 0 | 1;
  unpremultiply(pixels: Address, count: number): 0 | 1;
  bleedColors(pixels: Address, ...size: Size): void;
  copyRectangle(...args: [...target: Rows, ...source: Rows, ...size: Size]): void;
  fillRectangle(...args: [...target: Rows, ...size: Size, pixel: number]): void;
  extendEdges(
    ...args: [window: Address, ...size: Size, left: number, top: number, right: number, bottom: number]
  ): void;
  fadeOutside(
    ...args: [...pixels: Rows, ...size: Size, distance: number, perColumn: number, perRow: number]
  ): void;
  coverageBytes(...size: Size): number;
  paintShapes(
    ...args: [
      ...target: Rows,
      ...size: Size,
      left: number,
      top: number,
      records: Address,
      byteCount: number,
      scratch: Address,
    ]
  ): void;
  decodePngRows(
    ...args: [
      target: Address,
      filtered: Address,
      ...size: Size,
      bitsPerPixel: number,
      palette: Address,
      above: Address,
      scratch: Address,
    ]
  ): 0 | 1;
  encodePngRows(
    ...args: [target: Address, pixels: Address, ...size: Size, channels: number, scratch: Address]
  ): void;
  encodeTiffRows: RasterFunctions["encodePngRows"];
  deflate(target: Address, source: Address, count: number, pairTable: Address): number;
  adler32(checksum: number, bytes: Address, count: number): number;
  inflate(target: Address, count: number, source: Address, sourceCount: number): Address;
}

export interface RasterKernels {
  readonly call: RasterFunctions;
  readonly memory: KernelMemory;
}

export function loadRasterKernels(): RasterKernels {
  return loadKernels<RasterFunctions>("raster");
}
