import { readFileSync, writeFileSync } from "node:fs";
import {
  button,
  caseOf,
  expect,
  expectAccessible,
  holdOver,
  listsIn,
  listsOn,
  pickUp,
  test,
} from "./fixtures.js";

/** Every chance on the page, by list, in the shape that `sdors evaluate` gives them. */
function chancesOn(page) {
  return page.locator(".list:has(.case)").evaluateAll((cards) =>
    cards
      .toSorted((a, b) => a.dataset.room - b.dataset.room)
      .map((card) => ({
        cancel_chances: [...card.querySelectorAll(".case .chance")].map((mark) =>
          Number(mark.dataset.chance),
        ),
        late_chance: Number(card.querySelector(".foot .chance").dataset.chance),
      })),
  );
}

async function expectTheEvaluatorsFigures(page, week) {
  const evaluated = week.evaluated();
  expect(await listsOn(page)).toEqual(listsIn(evaluated));
  expect(await chancesOn(page)).toEqual(
    evaluated.rooms.map(({ cancel_chances, late_chance }) => ({ cancel_chances, late_chance })),
  );
  await expect(page.locator("#figures")).toContainText(
    `${evaluated.overview.cancellations.toFixed(1)} cancellations`,
  );
  return evaluated;
}

function card(page, room) {
  return page.locator(`.list[data-room="${room}"]`);
}

async function unbook(page, id) {
  await caseOf(page, id).click();
  await button(page, "Unbook").click();
  await expect(caseOf(page, id)).toHaveCount(0);
}

test("drags into, within and out of lists have the figures of sdors evaluate", async ({ page, week }) => {
  const before = await listsOn(page);
  await expectAccessible(page);
  await page.getByRole("searchbox").fill("ortho a replacement");
  const waiter = page.locator(".waiter", { hasText: "Urgency" }).first();
  const id = await waiter.locator("b").textContent();

  await pickUp(page, waiter);
  await holdOver(page, card(page, 1).locator(".head"));
  await expect(card(page, 1)).toHaveAttribute("data-verdict", "no");
  await page.mouse.up();
  await expect(page.locator("#toast")).toContainText("That list is of another specialty");
  expect(await listsOn(page)).toEqual(before);

  // Its beds are freed, and then the list is filled past its limits.
  const [first, second] = before[0];
  await pickUp(page, caseOf(page, first));
  await holdOver(page, page.locator("#waiting h2"));
  await page.mouse.up();
  await expect(caseOf(page, first)).toHaveCount(0);
  await expectTheEvaluatorsFigures(page, week);

  await page.getByRole("searchbox").fill(first);
  await pickUp(page, page.locator(".waiter").first());
  await holdOver(page, card(page, 0).locator(".head"));
  const promised = Number(await card(page, 0).locator(".verdict").getAttribute("data-late-chance"));
  await page.mouse.up();
  await expect(caseOf(page, first)).toHaveCount(1);
  expect((await expectTheEvaluatorsFigures(page, week)).rooms[0].late_chance).toBe(promised);

  await pickUp(page, caseOf(page, first));
  await holdOver(page, caseOf(page, second), { y: 18 });
  await expect(page.locator(".lands-before, .lands-after")).toHaveCount(1);
  await page.mouse.up();
  await expect.poll(async () => (await listsOn(page))[0].slice(0, 2)).toEqual([second, first]);
  await expectTheEvaluatorsFigures(page, week);
  expect(before.flat()).not.toContain(id);
});

test("a drag between lists may pass a limit on risk, and is flagged", async ({ page, week }) => {
  const row = page.locator(".case", { hasText: "Cataract" }).first();
  const id = await row.locator("b").textContent();
  await pickUp(page, row);
  const room = await page.locator('[data-verdict="over"]').first().getAttribute("data-room");
  await holdOver(page, card(page, room).locator(".head"));
  await page.mouse.up();
  await expect(page.locator("#toast")).toContainText("over a limit on risk");
  await expect(card(page, room)).toContainText(id);
  await expect(card(page, room)).toContainText("▲");
  expect((await expectTheEvaluatorsFigures(page, week)).broken_limits).not.toEqual([]);
  await page.locator("#views button").nth(1).click();
  await expect(page.locator(".day .case").first()).toBeVisible();
  await expectAccessible(page);
});

test("pins hold in a new solve, which is seen before it is accepted", async ({ page, week }) => {
  const [first, , , other] = await listsOn(page);
  await unbook(page, first[0]);
  await unbook(page, other[0]);
  await page.getByLabel("Pin: all of Mon 11 Jan").click();
  await caseOf(page, other[1]).click();
  await button(page, "Pin").click();
  await expect(caseOf(page, other[1])).toContainText("⚑");
  const before = await listsOn(page);

  await page.getByLabel("for up to").selectOption("10");
  await button(page, "Solve the rest").click();
  await expect(page.locator("#proposal")).toContainText("would be booked");
  await expectAccessible(page);
  expect(listsIn(week.saved())).toEqual(before);
  const proposed = await listsOn(page);
  expect(proposed).not.toEqual(before);
  expect(proposed.slice(0, 3)).toEqual(before.slice(0, 3));
  expect(proposed[3]).toContain(other[1]);
  await button(page, "Accept").click();
  await expect.poll(() => listsIn(week.saved())).toEqual(proposed);
  await expectTheEvaluatorsFigures(page, week);
});

test("undo and redo are saved, and all is there after a kill", async ({ page, sdors, week }) => {
  const before = await listsOn(page);
  await unbook(page, before[0][0]);
  const after = await listsOn(page);
  await button(page, "↶ Undo").click();
  await expect.poll(() => listsOn(page)).toEqual(before);
  expect(listsIn(week.saved())).toEqual(before);
  await page.keyboard.press("Control+y");
  await expect.poll(() => listsOn(page)).toEqual(after);
  await card(page, 1).locator(".head").click();
  await button(page, "Pin list").click();
  await expect(card(page, 1)).toContainText("⚑");

  await sdors.kill();
  await expect(page.getByRole("alert")).toContainText("sdors has stopped");
  await page.goto(await sdors.board("week"));
  await expect.poll(() => listsOn(page)).toEqual(after);
  await expect(card(page, 1)).toContainText("⚑");
});

test("the keyboard alone moves a patient, and finds places and fillers", async ({ page, week }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const [first, second] = (await listsOn(page))[0];
  await page.getByLabel("Lists to show").focus();
  await press("Tab", "ArrowDown", "Shift+ArrowDown");
  await expect.poll(() => listsIn(week.saved())[0].slice(0, 2)).toEqual([second, first]);
  await expect(caseOf(page, first)).toBeFocused();
  await press("Delete");
  await expect(card(page, 0).locator(".head")).toBeFocused();

  await press("Enter");
  await expect(page.locator("#inspector .answers")).toContainText(first);
  await press("/");
  await page.keyboard.type(first);
  await press("Tab", "Tab", "Tab", "Tab", "Enter");
  await expect(page.locator("#inspector h2")).toContainText(first);
  await expect(page.locator(".answers button").first()).toContainText("Nobody has to move");
  await expectAccessible(page);
  await page.locator(".answers button").first().press("Enter");
  await expect(caseOf(page, first)).toBeFocused();
  await expectTheEvaluatorsFigures(page, week);
});

test("a patient who drops out and a lost session get repairs that move nobody else", async ({
  page,
  week,
}) => {
  const before = await listsOn(page);
  const id = await page.locator(".case", { hasText: "Cataract" }).first().locator("b").textContent();
  await caseOf(page, id).click();
  await button(page, "Drops out").click();
  await expect(page.locator("#proposal")).toContainText("1 patient would lose their booking");
  await button(page, "Accept").click();
  await expect.poll(() => week.saved().marks?.withdrawn).toEqual([id]);
  (await listsOn(page)).forEach((list, at) =>
    expect(list).toEqual(expect.arrayContaining(before[at].filter((other) => other !== id))),
  );

  await card(page, 1).locator(".head").click();
  await button(page, "Session is lost").click();
  await button(page, "Accept").click();
  await expect(page.locator("#proposal")).toBeHidden();
  await expect(card(page, 1)).toContainText("Session lost");
  expect((await expectTheEvaluatorsFigures(page, week)).broken_limits).toEqual([]);
});

test("a tab that is behind cannot overwrite another's change", async ({ page, context, week }) => {
  const [first, second] = (await listsOn(page))[0];
  const behind = await context.newPage();
  await behind.goto(page.url());
  await caseOf(behind, second).click();
  const status = await (await behind.request.get(`${page.url()}api/status`)).json();
  await behind.route("**/api/status?", (route) => route.fulfill({ json: status }));

  await unbook(page, first);
  await button(behind, "Unbook").click();
  await expect(behind.locator("#toast")).toContainText("changed in another tab");
  expect(listsIn(week.saved())[0][0]).toBe(second);
  await behind.unrouteAll();
  await expect(caseOf(behind, first)).toHaveCount(0);
});

test("when the tables change on disk, the board says so and keeps the bookings that hold", async ({
  page,
  week,
}) => {
  const before = await listsOn(page);
  const gone = before[0][0];
  const table = readFileSync(week.file("patients.csv"), "utf8");
  writeFileSync(week.file("patients.csv"), table.replace("P3", "P9"));
  await expect(page.locator("#notices")).toContainText("have faults");
  expect(await listsOn(page)).toEqual(before);

  writeFileSync(week.file("patients.csv"), table.replace(new RegExp(`${gone},.*\n`), ""));
  await expect(page.locator("#notices")).toContainText(`${gone}: is no longer on the waiting list`);
  expect(await listsOn(page)).toEqual(before.map((list) => list.filter((id) => id !== gone)));
  await unbook(page, before[1][0]);
  expect(listsIn(JSON.parse(readFileSync(week.file("board.kept-1.json"), "utf8")))).toEqual(before);
  await expectTheEvaluatorsFigures(page, week);
});
