// Draws the tray icons: node assets/icons/draw-tray.ts [path to a Chromium]
import { join } from "node:path";
import { chromium } from "playwright";

const ANVIL =
  "M1 7H15V8.8C12.9 9 11.4 9.8 11.4 11.1C11.4 12.2 12.3 12.8 13.5 13.1V15H4.5V13.1C5.8 12.8 6.7 12.2 6.7 11.1C6.7 10.4 6.3 10 5.6 9.9C3.5 9.6 1.8 8.7 1 7Z";

/** The states differ in shape, because macOS takes the colour away. */
const STATES = {
  idle: { mark: "", tile: "#1d1f24", anvil: "#e9e8e4", ink: "none" },
  running: { mark: "M6.5 0.3L11.8 3.2L6.5 6.1Z", tile: "#235cc4", anvil: "#fff", ink: "#fff" },
  "needs-you": {
    mark: "M7.9 0H10.1L9.7 3.6H8.3ZM8.1 4.4H9.9V6.1H8.1Z",
    tile: "#f0a04b",
    anvil: "#1f1404",
    ink: "#1f1404",
  },
};

const browser = await chromium.launch({ executablePath: process.argv[2] });
const page = await browser.newPage();
for (const [name, { mark, tile, anvil, ink }] of Object.entries(STATES)) {
  const glyph = (body: string, top: string): string =>
    `<g transform="translate(0 ${mark ? 0.5 : -3})"><path d="${ANVIL}" fill="${body}"/><path d="${mark}" fill="${top}"/></g>`;
  const drawings = {
    [name]: `<rect width="16" height="16" rx="3.5" fill="${tile}"/><g transform="translate(1.6 1.6) scale(.8)">${glyph(anvil, ink)}</g>`,
    [`${name}Template`]: glyph("#000", "#000"),
  };
  for (const [file, drawing] of Object.entries(drawings)) {
    for (const [suffix, size] of [
      ["", 16],
      ["@2x", 32],
    ] as const) {
      await page.setContent(
        `<svg style="display:block" viewBox="0 0 16 16" width="${size}" height="${size}">${drawing}</svg>`,
      );
      const path = join(import.meta.dirname, "tray", `${file}${suffix}.png`);
      await page.locator("svg").screenshot({ path, omitBackground: true });
    }
  }
}
await browser.close();
