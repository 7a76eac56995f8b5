import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import { readBytes } from "../node/files.js";
import { findElectron } from "./find-electron.js";
import { examplesHelp } from "./study-commands.js";

interface AppFlags {
  browser?: boolean;
  open: boolean;
  port?: number;
}

/** A failure within this time is a failure to start. */
const START_MILLISECONDS = 8000;

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function toPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError("It must be from 0 (any free port) to 65535.");
  return Number(text);
}

/** Runs the desktop app until it closes. Returns the reason if it could not. */
async function runDesktop(study: string | undefined): Promise<string | undefined> {
  const found = findElectron();
  if ("reason" in found) return found.reason;
  const started = performance.now();
  const child = spawn(found.binary, [beside("electron/main.cjs"), ...(study ? [resolve(study)] : [])], {
    stdio: "inherit",
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  const [code] = await once(child, "exit").catch(() => [1]);
  return code !== 0 && performance.now() - started < START_MILLISECONDS ? "it did not start" : undefined;
}

function openBrowser(address: string): void {
  const [command, ...args] = { darwin: ["open"], win32: ["cmd", "/c", "start", ""] }[process.platform as string] ?? [
    "xdg-open",
  ];
  spawn(command, [...args, address], { stdio: "ignore", detached: true })
    .on("error", () => process.stderr.write("Open that address in a browser.\n"))
    .unref();
}

async function app(study: string | undefined, flags: AppFlags): Promise<void> {
  if (study) readBytes(study);
  if (!flags.browser) {
    const reason = await runDesktop(study);
    if (!reason) return;
    process.stderr.write(`Electron is unavailable (${reason}), so the app runs in your browser.\n`);
  }
  const { serveApp } = await import("./app-server.js");
  const { server, address } = await serveApp(beside("app"), study, flags.port);
  process.stdout.write(`${address}\n`);
  process.stderr.write("Press Ctrl-C to stop.\n");
  if (flags.open) openBrowser(address);
  await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  server.close();
  server.closeAllConnections();
}

export function addAppCommand(program: Command): void {
  program
    .command("app")
    .description("open the desktop app, or serve it to a browser")
    .argument("[study]", "a study to open")
    .option("--browser", "serve it on this machine's loopback address, and print that")
    .option("--no-open", "do not launch the browser")
    .option("--port <n>", "the port for the browser", toPort)
    .addHelpText("after", examplesHelp(["app", "app study.json --browser --no-open --port 8080"]))
    .action(app);
}
