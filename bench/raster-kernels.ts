// Each raster kernel on one core, beside a memory copy and beside the same work in JavaScript or zlib.
import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import sharp from "sharp";
import { loadRasterKernels } from "../src/kernels/raster.js";
import { readPngParts } from "../src/raster/png-chunks.js";
import { showChecks, type Check } from "./measure.js";
import * as loops from "./raster-loops.js";
import { mapTile, TILE_SIDE_PX as SIDE } from "./sheets/map-tiles.js";

/** Enough different ones that the processor cannot learn their branches. */
const TILE_COUNT = 64;
const ROUNDS = 15;
/** The largest square of a tile that can be turned by 15° inside it. */
const BLOCK = 200;
const TURN = [56, 4, Math.cos(Math.PI / 12), Math.sin(Math.PI / 12)] as const;

function megapixelsPerSecond(pixelsPerTile: number, work: (tile: number) => unknown): number {
  let bestMs = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const startMs = performance.now();
    for (let tile = 0; tile < TILE_COUNT; tile++) work(tile);
    bestMs = Math.min(bestMs, performance.now() - startMs);
  }
  return (pixelsPerTile * TILE_COUNT) / bestMs / 1000;
}

export async function benchRasterKernels(): Promise<boolean> {
  const { call, memory } = loadRasterKernels();
  // The RGB ones.
  const files = await Promise.all(
    Array.from({ length: TILE_COUNT }, (_, index) => mapTile("streets", index, (index + 1) % 2)),
  );
  const deflated = files.map((file) => Buffer.concat(readPngParts(file).data).subarray(2, -4));
  const filtered = deflated.map((bytes) => inflateRawSync(bytes));
  const pixels = await Promise.all(files.map((file) => sharp(file).ensureAlpha().raw().toBuffer()));
  const [bytes, rowBytes] = [4 * SIDE ** 2, SIDE * (4 * SIDE + 1)];
  const residues = pixels.map((tile) => loops.filter(new Uint8Array(rowBytes), tile, SIDE));
  const [deflatedAt, filteredAt, pixelsAt, residuesAt] = [deflated, filtered, pixels, residues].map((list) =>
    list.map((tile) => memory.store(tile)),
  ) as [number[], number[], number[], number[]];
  const [targetAt, aboveAt, scratchAt] = [4 * bytes, 4 * SIDE, bytes].map((size) =>
    memory.allocate(size),
  ) as [number, number, number];
  const target = new Uint8Array(rowBytes);
  const [u, v, cos, sin] = TURN;

  type Work = (tile: number) => unknown;
  /** Both leave the same bytes, but for the two deflates, whose codes are their own. */
  const contests: [name: string, outputBytes: number, kernel: Work, peerName: string, peer: Work][] = [
    [
      "inflate",
      filtered[0]!.length,
      (tile) => call.inflate(targetAt, filtered[tile]!.length, deflatedAt[tile]!, deflated[tile]!.length),
      "zlib",
      (tile) => target.set(inflateRawSync(deflated[tile]!, { chunkSize: rowBytes })),
    ],
    [
      "unfilter",
      bytes,
      (tile) => (
        memory.bytes(aboveAt, 4 * SIDE).fill(0),
        call.decodePngRows(targetAt, filteredAt[tile]!, SIDE, SIDE, 24, 0, aboveAt, scratchAt)
      ),
      "JavaScript",
      (tile) => loops.unfilter(target, filtered[tile]!, SIDE),
    ],
    [
      "rotate",
      4 * BLOCK ** 2,
      (tile) =>
        call.resampleBilinear(
          targetAt,
          4 * BLOCK,
          BLOCK,
          BLOCK,
          pixelsAt[tile]!,
          4 * SIDE,
          u,
          v,
          cos,
          sin,
          -sin,
          cos,
        ),
      "JavaScript",
      (tile) => loops.rotate(target, BLOCK, pixels[tile]!, SIDE, TURN),
    ],
    [
      "composite",
      bytes,
      (tile) => call.composite(targetAt, 4 * SIDE, pixelsAt[tile]!, 4 * SIDE, SIDE, SIDE, 128),
      "JavaScript",
      (tile) => loops.composite(target, pixels[tile]!, 128),
    ],
    [
      "filter",
      rowBytes,
      (tile) => call.encodePngRows(targetAt, pixelsAt[tile]!, SIDE, SIDE, 4, scratchAt),
      "JavaScript",
      (tile) => loops.filter(target, pixels[tile]!, SIDE),
    ],
    [
      "deflate",
      0,
      (tile) => call.deflate(targetAt, residuesAt[tile]!, rowBytes, scratchAt),
      "zlib, run lengths",
      (tile) => deflateRawSync(residues[tile]!, { strategy: constants.Z_RLE }),
    ],
  ];

  const copyRate = megapixelsPerSecond(SIDE ** 2, (tile) => target.set(pixels[tile]!));
  const table: Record<string, object> = { "memory copy": { "Mpx/s": Math.round(copyRate) } };
  const checks: Check[] = [];
  for (const [name, outputBytes, kernel, peerName, peer] of contests) {
    const [ours, theirs] = [kernel, peer].map((work) =>
      megapixelsPerSecond((name === "rotate" ? BLOCK : SIDE) ** 2, work),
    ) as [number, number];
    const ratios = {
      "of a copy": Number((ours / copyRate).toFixed(3)),
      ratio: Number((ours / theirs).toFixed(1)),
    };
    table[name] = { "Mpx/s": Math.round(ours), peer: peerName, "its Mpx/s": Math.round(theirs), ...ratios };
    if (outputBytes === 0) continue;
    const worst = memory
      .bytes(targetAt, outputBytes)
      .reduce((most, byte, index) => Math.max(most, Math.abs(byte - target[index]!)), 0);
    checks.push([worst <= 2, `${name}: within ${worst} of 255 of its peer (limit: 2)`]);
  }
  console.log("\nRaster kernels on one core, on street tiles");
  console.table(table);
  return showChecks(checks);
}
