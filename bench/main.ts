import { benchBundled } from "./bundled.js";

benchBundled();
