import { beforeEach, describe } from "vitest";
import { requireProgram } from "../support/viewers.js";
import { startCluster } from "./cluster.js";
import { storeSuite } from "./store-suite.js";

beforeEach((context) => requireProgram("redis-server", "redis-server", context));

describe("with Redis", () => storeSuite(startCluster));
