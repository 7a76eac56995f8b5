// How quickly the window answers, timed inside headless Chromium.
import { launchBrowser, startApp } from "../scripts/browser.js";
import { round } from "./measure.js";

/** Runs in the page: the milliseconds from the next `event` until `selector` matches, or with `changes`, until its text does. */
function timeFrom([event, selector, changes]) {
  const { document, MutationObserver } = globalThis;
  const before = document.querySelector(selector)?.textContent;
  globalThis.timing = new Promise((resolve) => {
    let start;
    document.addEventListener(event, () => (start = performance.now()), { once: true, capture: true });
    new MutationObserver((_, observer) => {
      const found = document.querySelector(selector);
      if (!start || !found || (changes && found.textContent === before)) return;
      observer.disconnect();
      resolve(performance.now() - start);
    }).observe(document.body, { subtree: true, childList: true, characterData: true, attributes: true });
  });
}

async function timed(page, watch, act) {
  await page.evaluate(timeFrom, watch);
  await act();
  return page.evaluate(() => globalThis.timing);
}

/** The drag starts while the map is still filling in, and ends among the costliest places. */
async function* onExample(browser, address, title, [dx, dy]) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(address, { waitUntil: "networkidle" });
  const first = await timed(page, ["click", "[data-map]"], () =>
    page.getByRole("button", { name: new RegExp(`^${title}`) }).click(),
  );
  yield {
    work: `first landscape, ${title}`,
    measured: `${round(first / 1000)} s`,
    target: "< 1.5 s",
    met: first < 1500,
  };
  const { x, y } = await page.getByRole("button", { name: /^Actuator 1 at/ }).boundingBox();
  await page.mouse.move(x + 15, y + 25);
  await page.mouse.down();
  const delays = [];
  for (let step = 1; step <= 40; step++) {
    delays.push(
      await timed(page, ["pointermove", "output", true], () => page.mouse.move(x + 15 + step * dx, y + 25 + step * dy)),
    );
  }
  delays.sort((a, b) => a - b);
  yield {
    work: `cost after a drag, ${title}`,
    measured: `median ${round(delays[20])} ms, 95% within ${round(delays[37])} ms`,
    target: "< 50 ms",
    met: delays[37] < 50,
  };
  await page.close();
}

export async function* app() {
  const [served, browser] = await Promise.all([startApp(), launchBrowser()]);
  try {
    yield* onExample(browser, served.address, "Beam with one load", [5, 0]);
    yield* onExample(browser, served.address, "Varying diffusivity", [4.5, -2.5]);
  } finally {
    served.stop();
    await browser.close();
  }
}
