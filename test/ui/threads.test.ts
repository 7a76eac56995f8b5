import { availableParallelism } from "node:os";
import { expect, it } from "vitest";
import { appWindows } from "../support/app.js";
import { expectClose } from "../support/helpers.js";
import { antinodeJson } from "../support/program.js";

const openApp = appWindows();

it.skipIf(availableParallelism() < 2)("shares a long search with a helper thread", async () => {
  const user = await openApp("Cantilever plate");
  await user.type("Modes", "40");
  const started = user.page.waitForEvent("worker", (worker) => worker.url().includes("helper-thread"));
  await user.press("Optimize");
  await started;
  await user.see("At the optimum");
  expect(await user.answer.textContent()).not.toMatch(/helper thread/);
  expectClose(
    await user.cost(),
    antinodeJson("optimize", "models/plate-cantilever.json", "--set", "model.modes=40").cost,
    1e-4,
  );
});
