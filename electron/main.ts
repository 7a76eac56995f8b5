import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { app, BrowserWindow, dialog, ipcMain, Menu, protocol, screen, session } from "electron";
import { CHANNELS, type Command, COMMAND_CHANNEL } from "../src/desktop-bridge.js";
import { appBundle } from "../src/node/app-bundle.js";
import { writeAtomically } from "../src/node/files.js";
import { menuTemplate } from "./menu.js";
import { isOurPage, ORIGIN, requestHandlers, type Shell, studyArgument } from "./requests.js";
import { readState, SMALLEST, visibleBounds } from "./window-state.js";

let window: BrowserWindow | undefined;
const send = (command: Command): void => window?.webContents.send(COMMAND_CHANNEL, command);

app.setName("Antinode");
app.setPath("userData", process.env.ANTINODE_USER_DATA ?? join(app.getPath("appData"), "Antinode"));
mkdirSync(app.getPath("userData"), { recursive: true });
const statePath = join(app.getPath("userData"), "window.json");
const state = readState(statePath);

const shell: Shell = {
  chosen: state.chosen,
  dirty: false,
  async chooseToOpen() {
    const filters = [{ name: "Studies", extensions: ["json", "jsonc"] }];
    return window && (await dialog.showOpenDialog(window, { properties: ["openFile"], filters })).filePaths[0];
  },
  chooseToSave: async (name) =>
    (window && (await dialog.showSaveDialog(window, { defaultPath: name })).filePath) || undefined,
};

function openStudy(path: string | undefined, folder = process.cwd()): void {
  shell.pending = path && resolve(folder, path);
  if (path) send("startup");
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

function onClose(this: BrowserWindow, event: Electron.Event): void {
  const buttons = ["Save", "Close Without Saving", "Cancel"];
  const detail = "If you close now, the changes are kept as a draft in the app but not in the file.";
  const answer = shell.dirty
    ? dialog.showMessageBoxSync(this, {
        type: "question",
        message: "Save the study?",
        detail,
        buttons,
        defaultId: 0,
        cancelId: 2,
      })
    : 1;
  if (answer !== 1) event.preventDefault();
  if (answer === 0) send("save-and-close");
  writeAtomically(
    statePath,
    JSON.stringify({ bounds: this.getNormalBounds(), maximized: this.isMaximized(), chosen: shell.chosen }),
  );
}

function start(): void {
  const bundle = appBundle(join(__dirname, "../app"));
  protocol.handle("antinode", ({ url }) => {
    const { body, ...head } = bundle(new URL(url).pathname);
    return new Response(body as BodyInit | undefined, head);
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  const handlers = requestHandlers(shell);
  for (const channel of CHANNELS) {
    ipcMain.handle(channel, ({ senderFrame }, request: unknown) =>
      isOurPage(senderFrame?.url) ? handlers[channel](request) : undefined,
    );
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(process.platform, send)));

  const created = new BrowserWindow({
    ...visibleBounds(
      state.bounds,
      screen.getAllDisplays().map(({ workArea }) => workArea),
    ),
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    icon: join(__dirname, "icon.png"),
    webPreferences: {
      preload: join(__dirname, "preload.cjs"),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window = created;
  if (state.maximized) created.maximize();
  created.webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  created.webContents.on("will-navigate", (event) => event.preventDefault());
  created.webContents.on("render-process-gone", async () => {
    const { response } = await dialog.showMessageBox(created, {
      type: "error",
      message: "The window stopped.",
      detail: "Your unsaved work is kept.",
      buttons: ["Reload", "Quit"],
    });
    if (response === 0) created.reload();
    else created.destroy();
  });
  created.on("close", onClose).on("closed", () => (window = undefined));
  void created.loadURL(`${ORIGIN}/`);
}

// A standard, secure scheme gives the page an origin, which workers and storage need.
protocol.registerSchemesAsPrivileged([
  { scheme: "antinode", privileges: { standard: true, secure: true, supportFetchAPI: true } },
]);
app.enableSandbox();
if (app.requestSingleInstanceLock()) {
  openStudy(studyArgument(process.argv));
  app.on("second-instance", (_event, argv, folder) => openStudy(studyArgument(argv), folder));
  app.on("open-file", (event, path) => [event.preventDefault(), openStudy(path)]);
  app.on("window-all-closed", () => app.quit());
  void app.whenReady().then(start);
} else app.quit();
