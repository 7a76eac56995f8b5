import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename } from "node:path";
import { InputError } from "../errors.js";
import { appBundle, type Resource, SAFE_HEADERS } from "../node/app-bundle.js";
import { readBytes } from "../node/files.js";

/** Unsaved work is kept by the browser for each address, so the app returns to the same one when it can. */
const USUAL_PORT = 47_610;

async function listen(server: Server, port: number): Promise<void> {
  server.listen(port, "127.0.0.1");
  await once(server, "listening");
}

function studyResource(path: string | undefined): Resource {
  if (!path) return { status: 204, headers: SAFE_HEADERS };
  return {
    status: 200,
    body: readBytes(path),
    headers: {
      ...SAFE_HEADERS,
      "content-type": "application/octet-stream",
      "x-file-name": encodeURIComponent(basename(path)),
    },
  };
}

/** Serves the bundle and the named study, read-only and on loopback only. */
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
      return pathname === "/study" ? studyResource(study) : bundle(pathname);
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
