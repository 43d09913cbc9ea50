// A real Vite dev server on loopback, and a page of headless Chromium that shows it.
import fs from "node:fs";
import path from "node:path";
import { installed } from "./project.js";

const onPath = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, "chromium"));
export const chromiumPath = onPath.find((file) => fs.existsSync(file));

export function launchChromium() {
  if (chromiumPath === undefined) throw new Error("chromium is not on the PATH");
  return installed("playwright-core").chromium.launch({ executablePath: chromiumPath });
}

export async function withServer(config, work) {
  const server = await installed("vite").createServer({
    logLevel: "silent",
    ...config,
    server: { host: "127.0.0.1", port: 0, ...config.server },
  });
  try {
    if (!server.config.server.middlewareMode) await server.listen();
    return await work(server);
  } finally {
    await server.close();
  }
}

export function withPage(browser, config, work) {
  return withServer(config, async (server) => {
    const page = await browser.newPage();
    try {
      // A change made before the page has connected would never reach it.
      const connected = page.waitForEvent("console", (message) => message.text() === "[vite] connected.");
      await Promise.all([connected, page.goto(server.resolvedUrls.local[0])]);
      return await work(page, server);
    } finally {
      await page.close();
    }
  });
}
