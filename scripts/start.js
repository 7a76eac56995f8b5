// Installs and builds what is missing, then runs the program with the arguments given.
import { ensureBuilt, run } from "./setup.js";

const given = process.argv.slice(2);
ensureBuilt();
run(process.execPath, ["dist/antinode.js", ...(given.length ? given : ["optimize", "models/beam-one-load.json"])]);
