// Builds the page and its worker into dist/app.
import { resolve } from "node:path";
import { build } from "vite";

/** Returns the source files that went into it. */
export async function buildApp() {
  const sources = ["node_modules/@fontsource-variable/inter"];
  const listSources = () => ({ name: "list-sources", transform: (_code, id) => void sources.push(id) });
  await build({
    configFile: false,
    root: "src/ui",
    base: "./",
    logLevel: "warn",
    // nlopt-js names three of Node's modules, but uses them only under Node.
    resolve: { alias: [{ find: /^(fs|path|crypto)$/, replacement: resolve("scripts/empty.js") }] },
    plugins: [listSources()],
    worker: { format: "es", plugins: () => [listSources()] },
    build: {
      outDir: "../../dist/app",
      emptyOutDir: true,
      target: "es2023",
      assetsInlineLimit: 0,
      modulePreload: false,
      chunkSizeWarningLimit: 1000,
    },
  });
  return sources;
}
