import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startApp } from "../../scripts/browser.js";
import { antinode, PROGRAM } from "../support/program.js";

const STUDY = "models/beam-one-load.json";
let app;
beforeAll(async () => (app = await startApp(STUDY)));
afterAll(() => app.stop());

async function statusOf(options) {
  const [response] = await once(request(app.address, options).end(), "response");
  response.resume();
  return response.statusCode;
}

it("serves the page under a strict policy, and the named study, on loopback", async () => {
  expect(app.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const policy = (await fetch(app.address)).headers.get("content-security-policy");
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toContain("unsafe");
  expect(await (await fetch(`${app.address}study`)).text()).toBe(readFileSync(STUDY, "utf8"));
});

it("serves nothing else, to no other host name, and takes no writes", async () => {
  for (const path of ["/../antinode.js", "/%2e%2e/antinode.js", "/models/beam-two-loads.json", "/assets/"])
    expect(await statusOf({ path })).toBe(404);
  expect(await statusOf({ path: "/study", headers: { host: "example.com" } })).toBe(403);
  expect(await statusOf({ path: "/study", method: "PUT" })).toBe(405);
});

it("refuses a port in use and a missing study", () => {
  expect(antinode("app", "--browser", "--no-open", "--port", new URL(app.address).port)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in use/),
  });
  expect(antinode("app", "absent.json").status).toBe(2);
});

it.runIf(process.platform === "linux")("falls back to the browser, saying so, where Electron cannot run", async () => {
  const child = spawn(process.execPath, [PROGRAM, "app", "--no-open", "--port", "0"], {
    env: { PATH: process.env.PATH },
  });
  const [[said], [address]] = await Promise.all([once(child.stderr, "data"), once(child.stdout, "data")]);
  expect(String(said)).toMatch(/^Electron is unavailable \(there is no display\), so the app runs in your browser\.\n/);
  expect((await fetch(String(address).trim())).status).toBe(200);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
