import { loadHarfBuzz } from "../../src/drawing/fonts/harfbuzz.js";

// A job does this itself; tests also set text without one.
await loadHarfBuzz();
