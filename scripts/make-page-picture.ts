// Remakes docs/page.jpg: the service's page after a print of the default app's example. Needs Debian's chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";

const service = spawn(process.execPath, ["dist/cli/main.js", "serve", "--port", "0"], {
  stdio: ["ignore", "pipe", "ignore"],
});
const browser = chromium.launch({ executablePath: "/usr/bin/chromium" });
try {
  const [greeting] = (await once(service.stdout, "data")) as [Buffer];
  const page = await (await browser).newPage({ viewport: { width: 1280, height: 760 } });
  page.setDefaultTimeout(180_000);
  await page.goto(/http:\S+\/(?=print)/.exec(String(greeting))![0]);
  await page.selectOption("#format", "png");
  await page.click("#print");
  await page.locator('[aria-label="Print"] img').evaluate((image) => (image as HTMLImageElement).decode());
  await page.screenshot({ path: "docs/page.jpg", quality: 80 });
} finally {
  service.kill();
  await (await browser).close();
}
