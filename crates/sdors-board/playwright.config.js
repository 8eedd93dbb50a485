import { defineConfig } from "@playwright/test";
import { launchOptions, VIEWPORT } from "./browser/program.js";

export default defineConfig({
  testDir: "browser",
  outputDir: "../../target/playwright",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { viewport: VIEWPORT, launchOptions },
});
