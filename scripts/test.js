// Installs and builds what is missing, then runs the linters and the tests. With arguments, only those tests.
import { ensureBuilt, run } from "./setup.js";

const filters = process.argv.slice(2);
ensureBuilt();
(await import("./browser.js")).ensureChromium();
if (filters.length === 0) run("npm", ["run", "lint"]);
run(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...filters]);
