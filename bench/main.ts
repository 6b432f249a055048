import { availableParallelism, cpus } from "node:os";
import { benchA0Sheet } from "./a0-sheet.js";
import { benchGeodesy } from "./geodesy.js";

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
benchGeodesy();
process.exitCode = (await benchA0Sheet()) ? 0 : 1;
