// Installs and builds what is missing, then opens the app. Arguments go to `antinode app`.
import { ensureBuilt, run } from "./setup.js";

ensureBuilt();
run(process.execPath, ["dist/antinode.js", "app", ...process.argv.slice(2)]);
