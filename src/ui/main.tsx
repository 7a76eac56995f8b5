import { render } from "preact";
import { App } from "./app.js";
import { listenForCommands } from "./state/commands.js";
import { keepDraftSafe, openAtLaunch } from "./state/files.js";
import { stopOutdatedJobs } from "./state/jobs.js";
import { startLiveUpdates } from "./state/live.js";

startLiveUpdates();
stopOutdatedJobs();
listenForCommands();
void openAtLaunch();
keepDraftSafe();
render(<App />, document.body);
