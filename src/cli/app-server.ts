import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename } from "node:path";
import { InputError } from "../errors.js";
import { appBundle, type Resource, SAFE_HEADERS } from "../node/app-bundle.js";
import { readBytes } from "../node/files.js";
import { dataOf, dataPathsOf } from "../node/study-data.js";

/** Unsaved work is kept by the browser for each address, so the app returns to the same one when it can. */
const USUAL_PORT = 47_610;

async function listen(server: Server, port: number): Promise<void> {
  server.listen(port, "127.0.0.1");
  await once(server, "listening");
}

/** `/study` is the named study, and `/study/PATH` a data file that it names. */
function studyResource(study: string | undefined, pathname: string): Resource {
  if (!study) return { status: 204, headers: SAFE_HEADERS };
  const [paths, wanted] = [dataPathsOf(study), decodeURIComponent(pathname.slice("/study/".length))];
  if (wanted && !paths.includes(wanted)) return { status: 404, headers: SAFE_HEADERS };
  const headers = { ...SAFE_HEADERS, "content-type": "application/octet-stream" };
  if (wanted) return { status: 200, headers, body: dataOf(study, [wanted])[wanted] };
  const about = { name: basename(study), data: paths.filter((path) => dataOf(study, [path])[path]) };
  return {
    status: 200,
    body: readBytes(study),
    headers: { ...headers, "x-study": encodeURIComponent(JSON.stringify(about)) },
  };
}

/** Serves the bundle and the named study with its data files, read-only and on loopback only. */
export async function serveApp(
  folder: string,
  study: string | undefined,
  port: number | undefined,
): Promise<{ server: Server; address: string }> {
  const bundle = appBundle(folder);
  function respond({ method, url = "/", headers }: IncomingMessage): Resource {
    // Any other host name is a page elsewhere that has pointed its own name at this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? "")) return { status: 403, headers: SAFE_HEADERS };
    if (method !== "GET" && method !== "HEAD") return { status: 405, headers: { ...SAFE_HEADERS, allow: "GET, HEAD" } };
    const [pathname] = url.split("?");
    try {
      return /^\/study(\/|$)/.test(pathname) ? studyResource(study, pathname) : bundle(pathname);
    } catch {
      return { status: 404, headers: SAFE_HEADERS };
    }
  }
  const server = createServer((request, response) => {
    const { status, headers, body } = respond(request);
    response.writeHead(status, headers).end(body);
  });
  await listen(server, port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(server, 0);
    throw new InputError(
      `Cannot use port ${port}: it is ${error.code === "EADDRINUSE" ? "in use" : "not allowed"}. Choose another with --port.`,
    );
  });
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}
