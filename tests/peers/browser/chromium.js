// Drives Chromium for the operator page's tests. Usage: chromium.js EXECUTABLE
// Each line of input is {command, ...arguments}, named as below, and gets one line in answer: {result} or {error}.
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const browser = await chromium.launch({
  executablePath: process.argv[2],
  args: ["--disable-gpu", "--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"],
});
let page;
let problems = [];

const commands = {
  async open({ url, width = 1440, height = 900, hasTouch = false }) {
    await page?.context().close();
    page = await browser.newPage({ viewport: { width, height }, hasTouch, timezoneId: "Europe/Amsterdam" });
    page.setDefaultTimeout(90000);
    problems = [];
    page.on("pageerror", (error) => problems.push(error.stack));
    page.on("console", (message) => /Content Security Policy|attribute/.test(message.text()) && problems.push(message.text()));
    page.on("request", (request) => new URL(request.url()).origin !== new URL(url).origin && problems.push(`Asked for ${request.url()}`));
    await page.goto(url);
  },

  click: ({ selector }) => page.locator(selector).click(),
  fill: ({ selector, text }) => page.locator(selector).fill(text),
  select: ({ selector, text }) => page.locator(selector).selectOption({ label: text }),
  press: ({ text }) => page.keyboard.press(text),
  type: ({ text }) => page.keyboard.type(text),
  hide: ({ selector }) => page.locator(selector).waitFor({ state: "hidden" }),
  evaluate: ({ text }) => page.evaluate(text),
  screenshot: ({ text }) => page.screenshot({ path: text }).then(() => {}),
  problems: () => problems.join("\n"),

  // Reaches an element as a keyboard's user does. A date field has several stops.
  async tab({ selector }) {
    const element = page.locator(selector).first();
    await element.waitFor();
    for (let presses = 0; presses < 400; presses++) {
      if (await element.evaluate((each) => each === each.ownerDocument.activeElement)) {
        return;
      }

      await page.keyboard.press("Tab");
    }

    throw new Error(`The Tab key does not reach ${selector}.`);
  },

  // Waits until the element is visible and its text matches the pattern.
  async see({ selector, text }) {
    const element = page.locator(selector, { hasText: text ? new RegExp(text) : undefined }).first();
    await element.waitFor().catch(async (error) => {
      throw new Error(`${error.message}\nThe page says: ${await page.innerText("body")}\n${problems.join("\n")}`);
    });
    return element.textContent();
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const { command, ...parameters } = JSON.parse(line);
  try {
    console.log(JSON.stringify({ result: (await commands[command](parameters)) ?? null }));
  } catch (error) {
    console.log(JSON.stringify({ error: error.message }));
  }
}

await browser.close();
