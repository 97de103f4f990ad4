import { IS_MAC } from "../ui/platform.ts";
import "@xterm/xterm/css/xterm.css";
import { FitAddon } from "@xterm/addon-fit";
import { SearchAddon } from "@xterm/addon-search";
import { WebLinksAddon } from "@xterm/addon-web-links";
import { type ILinkHandler, Terminal } from "@xterm/xterm";
import { MAX_INPUT_CHARACTERS } from "../../engine/contract/terminal.ts";
import { bridge } from "../state/bridge.ts";
import { shortcutOf } from "./keys.ts";
import { ignoreReplayedQuestions } from "./replay.ts";
import { appearance, onThemeChange } from "./theme.ts";

/** By code points, so that no character is cut in two. */
const INPUT_PART = new RegExp(`.{1,${MAX_INPUT_CHARACTERS / 2}}`, "gsu");

/** The xterm of one terminal. It goes on reading while it is not shown. */
export class Screen {
  readonly search = new SearchAddon();
  readonly #id: number;
  readonly #element = Object.assign(document.createElement("div"), { className: "terminal-screen" });
  readonly #fit = new FitAddon();
  readonly #xterm: Terminal;
  readonly #stopFollowingTheme: () => void;
  #isReplaying = false;
  #isDisposed = false;

  /** `onDone` is called when the shell ends well. After a failure its last words stay on the screen. */
  constructor(id: number, onDone: () => void) {
    const links = linkHandler(this.#element);
    const xterm = new Terminal({
      ...appearance(),
      fontSize: 12,
      lineHeight: 1.25,
      scrollback: 10_000,
      minimumContrastRatio: 4.5,
      linkHandler: links,
      // Search marks its matches with decorations.
      allowProposedApi: true,
    });
    this.#id = id;
    this.#xterm = xterm;
    for (const addon of [this.#fit, this.search, new WebLinksAddon(links.activate, links)]) xterm.loadAddon(addon);
    ignoreReplayedQuestions(xterm, () => this.#isReplaying);
    xterm.attachCustomKeyEventHandler((event) => this.#isForShell(event));
    xterm.onData((typed) => {
      for (const text of typed.match(INPUT_PART) ?? []) void bridge.terminal("write", { id, text });
    });
    xterm.onResize(() => this.#tellSize());
    this.#stopFollowingTheme = onThemeChange(() => Object.assign(xterm.options, appearance()));
    // After the first `show`, so that a replay is drawn at the panel's width.
    setTimeout(() => void this.#follow(onDone));
  }

  get hasFocus(): boolean {
    return this.#element.contains(document.activeElement);
  }

  /** Returns the function that takes it out of sight again. */
  show(holder: HTMLElement): () => void {
    holder.append(this.#element);
    if (!this.#xterm.element) this.#xterm.open(this.#element);
    this.#fit.fit();
    // Another page may have given it another size meanwhile.
    this.#tellSize();
    const sizes = new ResizeObserver(() => this.#isDisposed || this.#fit.fit());
    sizes.observe(holder);
    return () => {
      sizes.disconnect();
      this.#element.remove();
    };
  }

  focus(): void {
    this.#xterm.focus();
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#stopFollowingTheme();
    this.#xterm.dispose();
  }

  #tellSize(): void {
    void bridge.terminal("resize", { id: this.#id, columns: this.#xterm.cols, rows: this.#xterm.rows });
  }

  #isForShell(event: KeyboardEvent): boolean {
    const shortcut = shortcutOf(event);
    const isCtrlC = !IS_MAC && event.ctrlKey && event.key === "c";
    if (event.type === "keydown" && (shortcut === "copy" || (isCtrlC && this.#xterm.hasSelection()))) {
      event.preventDefault();
      // Unlike navigator.clipboard, it needs no permission. xterm supplies the text.
      document.execCommand("copy");
      // So that Ctrl+C again interrupts.
      if (isCtrlC) this.#xterm.clearSelection();
      return false;
    }
    // The browser does the pasting, and the panel the rest.
    return shortcut === null;
  }

  async #follow(onDone: () => void): Promise<void> {
    for (let offset = 0; !this.#isDisposed; ) {
      const reply = await bridge.terminal("read", { id: this.#id, offset });
      if (this.#isDisposed) return;
      if (!reply.ok) return this.#end(`${reply.problem.message} ${reply.problem.remedy}`);
      const { text, next, isReplay, exitCode } = reply.value;
      this.#isReplaying = isReplay;
      if (text) await new Promise<void>((drawn) => this.#xterm.write(text, drawn));
      if (this.#isDisposed) return;
      if (exitCode === 0) return onDone();
      if (exitCode !== null) return this.#end(`The shell ended with exit code ${exitCode}.`);
      offset = next;
    }
  }

  #end(notice: string): void {
    this.#xterm.options.disableStdin = true;
    this.#xterm.write(`\r\n\x1b[0;90m${notice}\x1b[0m\x1b[?25l`);
  }
}

/** A plain click only places the focus. The tip shows where a link leads, which its text need not say. */
function linkHandler(element: HTMLElement): Record<keyof Omit<ILinkHandler, "allowNonHttpProtocols">, LinkListener> {
  return {
    activate(event, address): void {
      if (IS_MAC ? event.metaKey : event.ctrlKey) window.open(address, "_blank", "noopener,noreferrer");
    },
    hover: (_event, address) => element.setAttribute("title", `${IS_MAC ? "⌘" : "Ctrl"}+click to open ${address}`),
    leave: () => element.removeAttribute("title"),
  };
}

type LinkListener = (event: MouseEvent, address: string) => void;
