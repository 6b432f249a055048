import { describe } from "vitest";
import { startEmbedded } from "./service.js";
import { storeSuite } from "./store-suite.js";

describe("with the embedded store", () => storeSuite(startEmbedded));
