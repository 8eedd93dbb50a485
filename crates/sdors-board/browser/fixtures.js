// What every browser test has: a folder of its own, and a page that may log no error and load nothing from elsewhere.

import { test as base, expect } from "@playwright/test";
import axe from "axe-core";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Program, ROOT } from "./program.js";

export { expect };

export const test = base.extend({
  sdors: async ({ page }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on(
      "console",
      (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      "request",
      (request) => new URL(request.url()).hostname === "127.0.0.1" || faults.push(request.url()),
    );
    const sdors = new Program("debug", mkdtempSync(path.join(tmpdir(), "sdors-board-")));
    await use(sdors);
    await sdors.kill();
    rmSync(sdors.folder, { recursive: true });
    expect(faults).toEqual([]);
  },

  /** The example in the folder `week`, with a schedule, open on the board. */
  week: async ({ page, sdors }, use) => {
    const file = (name) => path.join(sdors.folder, "week", name);
    cpSync(path.join(ROOT, "data/theatre-week"), file(""), { recursive: true });
    sdors.json("solve", "week", "--gap", "5%", "--out", "result");
    cpSync(path.join(sdors.folder, "result/result.json"), file("board.json"));
    await page.goto(await sdors.board("week"));
    await expect(page.locator(".case").first()).toBeVisible();
    await use({
      file,
      saved: () => JSON.parse(readFileSync(file("board.json"), "utf8")),
      evaluated: () => sdors.json("evaluate", "week", "week/board.json"),
    });
  },
});

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}

/** The ids on each list that has any, in the plan's order. */
export function listsOn(page) {
  return page
    .locator(".list:has(.case)")
    .evaluateAll((cards) =>
      cards
        .toSorted((a, b) => a.dataset.room - b.dataset.room)
        .map((card) => [...card.querySelectorAll(".case b")].map((id) => id.textContent)),
    );
}

export function listsIn(schedule) {
  return schedule.rooms.map((room) => room.patients);
}

export function caseOf(page, id) {
  return page.locator(".case").filter({ has: page.getByText(id, { exact: true }) });
}

/** Takes hold of a patient, and waits for the lists' verdicts. */
export async function pickUp(page, row) {
  await row.hover();
  await page.mouse.down();
  const box = await row.boundingBox();
  await page.mouse.move(box.x + box.width / 2 - 20, box.y + box.height / 2, { steps: 3 });
  await expect(page.locator("[data-verdict]").first()).toBeAttached();
}

export async function holdOver(page, target, position) {
  await target.scrollIntoViewIfNeeded();
  const box = await target.boundingBox();
  await page.mouse.move(box.x + (position?.x ?? box.width / 2), box.y + (position?.y ?? box.height / 2), {
    steps: 3,
  });
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => globalThis.axe.run());
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
  expect(passes.length).toBeGreaterThan(10);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
    page.viewportSize().width,
  );
}
