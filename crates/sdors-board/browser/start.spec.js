import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { button, caseOf, expect, expectAccessible, listsIn, listsOn, test } from "./fixtures.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const WAITING_LIST = `Waiting list of the day unit
Case;Clinical priority;Days waiting;Operation;Position
${MARKUP};Urgent;200;Hernia;left
A2;Routine;120;Hernia;right
A3;Soon;many;Gallbladder;left
A4;Routine;90;${MARKUP};left
A5;Urgent;45;Gallbladder;right
`;
const TIMETABLE =
  "Weekday,Theatre,From,To,Lead consultant\nMon,One,08:30,13:00,Dr A\nTue,One,08:30,13:00,Dr B\n";
const LOG = [
  "Operation,Actual duration",
  ...Array.from({ length: 120 }, (_, n) =>
    n % 2 ? `Hernia,${45 + (n % 23)}` : `Gallbladder,${70 + (n % 37)}`,
  ),
].join("\n");

async function drop(page, table, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.locator(`.zone[data-table=${table}]`).dispatchEvent("drop", { dataTransfer });
  await expect(page.locator(`.file[data-table=${table}] h3`)).toContainText(name);
}

test("from dropped files to a downloaded workbook, with users' text kept as text", async ({
  page,
  sdors,
}) => {
  await page.goto(await sdors.board());
  await expect(button(page, "Try the example")).toBeVisible();
  await expectAccessible(page);
  await drop(page, "patients", "first.csv", WAITING_LIST);
  await drop(page, "sessions", "../../rota.csv", TIMETABLE);
  await drop(page, "log", `${MARKUP}.csv`, LOG);

  const meaning = (heading) => page.getByLabel(`Meaning of ${heading} in the waiting list`);
  await expect(meaning("Clinical priority")).toHaveValue("urgency");
  await expect(page.locator(".fault").first()).toContainText("Patient's id: this column is missing");
  await meaning("Case").selectOption("id");
  await expect(page.locator("td", { hasText: "right" }).first().locator(".fault")).toBeVisible();
  await meaning("Position").selectOption("");
  await expect(page.locator(".fault")).toHaveCount(1);
  await expect(page.locator("td", { hasText: "many" }).locator(".fault")).toContainText("not a number");
  await expect(button(page, "Save and open")).toBeDisabled();
  await expectAccessible(page);

  const mended = WAITING_LIST.replace("many", "60");
  await drop(page, "patients", "mended.csv", mended);
  await expect(meaning("Case")).toHaveValue("id");
  await page.getByLabel("Between two cases").fill("20");
  await page.keyboard.press("Tab");
  await expect(page.locator("#start")).toHaveAttribute("aria-busy", "false");
  await page.keyboard.type("15");
  await page.getByLabel("Soon").selectOption("2");
  await page.getByLabel("Name").fill("Day unit");
  await page.getByLabel("Overtime costs").fill("40");
  await button(page, "Save and open").click({ delay: 300 });
  await button(page, "Solve").click();
  await expect(page.getByText("Solved and saved")).toBeVisible();
  await caseOf(page, MARKUP).first().click();
  await expect(page.locator("#inspector h2")).toHaveText(`${MARKUP} Hernia`);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator("#printed")).toContainText(MARKUP);
  await expect(page.locator("img")).toHaveCount(0);

  const plan = path.join(sdors.folder, "sdors-plans/Day unit");
  expect(readdirSync(sdors.folder)).toEqual(["sdors-plans"]);
  expect(readdirSync(plan)).toEqual(["board.json", "log.csv", "patients.csv", "plan.toml", "sessions.csv"]);
  expect(readFileSync(path.join(plan, "patients.csv"), "utf8")).toBe(mended);
  expect(readFileSync(path.join(plan, "plan.toml"), "utf8")).toMatch(
    /turnover_minutes = 20\nstart_delay_minutes = 15\n.*overtime_cost = 40\n.*"Soon" = 2/s,
  );
  expect(listsIn(sdors.json("solve", plan))).toEqual(await listsOn(page));

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Workbook" }).click(),
  ]);
  await download.saveAs(path.join(sdors.folder, download.suggestedFilename()));
  expect(listsIn(sdors.json("evaluate", plan, "schedule.xlsx"))).toEqual(await listsOn(page));
});

test("the example opens with one click, Stop keeps the best so far, and the plan can be opened again", async ({
  page,
  sdors,
}) => {
  await page.goto(await sdors.board());
  await button(page, "Try the example").click();
  await expect(page.getByText("Nobody is booked yet")).toBeVisible();
  await button(page, "Solve").click();
  await expect(page.getByText("Solved and saved")).toBeVisible();
  const lists = await listsOn(page);
  await button(page, "Other plans").click();
  await button(page, "Example").click();
  await expect.poll(() => listsOn(page)).toEqual(lists);

  await sdors.kill();
  sdors.run("generate", "300-1-5-6", "--kind", "pooled", "--out", "hard");
  await page.goto(await sdors.board("hard"));
  await page.getByLabel("for up to").selectOption("300");
  await button(page, "Solve").click();
  await expect(page.locator(".case").first()).toBeVisible();
  await expect(page.locator("#gap")).toContainText("of the best possible");
  await button(page, "Stop").click();
  await expect(page.getByText("Solved and saved")).toBeVisible();
  expect(listsIn(sdors.json("evaluate", "hard", "hard/board.json"))).toEqual(await listsOn(page));
});
