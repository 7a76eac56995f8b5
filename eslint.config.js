import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["dist", "scratch", "release", "**/*.generated.ts"] },
  js.configs.recommended,
  ...typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { "@typescript-eslint/no-dynamic-delete": "off" } },
  {
    files: ["src/**", "electron/**"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  {
    // Everything but the command line also runs in a Web Worker.
    files: ["src/**"],
    ignores: ["src/cli/**", "src/node/**"],
    rules: { "no-restricted-imports": ["error", { patterns: ["node:*"] }] },
  },
];
