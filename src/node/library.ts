// The library's entry point under Node, where it can also read files.
import { runtime } from "../library/options.js";
import { filesIn } from "./files.js";

runtime.filesIn = filesIn;

export * from "../index.js";
