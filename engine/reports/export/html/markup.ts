import { readFileSync } from "node:fs";
import { packagePath } from "../../../config/paths.ts";

/** HTML that is safe to insert as it is. Only `html` makes it. */
class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** A template in which every value is escaped, unless it is itself the result of a template. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.map((text, at) => text.replace(/\n\s*/g, "\n") + render(values[at])).join(""));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "number") return String(Math.round(content * 10) / 10);
  if (typeof content === "string") return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return content ? content.map(render).join("") : "";
}

/** A whole document. Its policy lets nothing run and nothing be fetched. */
export function page(title: string, body: Content): string {
  const styles = new Markup(readFileSync(packagePath("assets", "report.css"), "utf8"));
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <style>${styles}</style>
    </head>
    <body><main>${body}</main></body>
    </html>
  `.text;
}

/** Nothing when there are no rows. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[], className = ""): Content {
  if (rows.length === 0) return null;
  return html`<table class="${className}">
    <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
    <tbody>${rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
  </table>`;
}

export function badge(tone: string, text: string): Content {
  return html`<span class="badge ${tone}">${text}</span>`;
}
