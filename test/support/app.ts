import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchBrowser, startApp } from "../../scripts/browser.js";

/** Serves the built app and gives each test fresh windows. Any console error fails the test. */
export function appWindows(...args) {
  let app, browser;
  const [errors, contexts] = [[], []];
  beforeAll(async () => ([app, browser] = await Promise.all([startApp(...args), launchBrowser()])));
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    app.stop();
    await browser.close();
  });
  return async (example) => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    contexts.push(context);
    context.setDefaultTimeout(120_000);
    const page = await context.newPage();
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(app.address);
    const user = actingOn(page);
    if (example) await user.press(new RegExp(`^${example}`));
    return user;
  };
}

function actingOn(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  return {
    page,
    button,
    answer: page.getByRole("region", { name: "Answer" }),
    press: (name) => button(name).click(),
    goTo: (name) => page.getByRole("tab", { name, exact: true }).click(),
    unfold: (title) => page.locator("summary", { hasText: title }).click(),
    see: (text) => page.getByText(text).first().waitFor(),
    async type(label, text) {
      await page.getByLabel(label).first().fill(text);
      await page.keyboard.press("Enter");
    },
    async cost() {
      const readout = page.locator('output[aria-busy="false"]', { hasText: /^\d/ });
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return Number(await readout.textContent());
    },
    async place(index = 1) {
      const inputs = await page.getByLabel(new RegExp(`^Actuator ${index} [xy]$`)).all();
      return Promise.all(inputs.map(async (input) => Number(await input.inputValue())));
    },
    async drag(name, dx, dy = 0) {
      const { x, y, width, height } = await button(name).boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 5 });
      await page.mouse.up();
    },
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      return readFileSync(await file.path());
    },
    async choose(name, files) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(name).click()]);
      await chooser.setFiles(files);
    },
  };
}
