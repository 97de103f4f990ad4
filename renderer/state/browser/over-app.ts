import "./browser.css";
import type { ReactElement } from "react";
import { createRoot } from "react-dom/client";

/** Shows something over the app, which knows nothing of browsers. Returns the function that removes it. */
export function showOverApp(content: ReactElement): () => void {
  const holder = document.body.appendChild(document.createElement("div"));
  const root = createRoot(holder);
  root.render(content);
  return () => {
    root.unmount();
    holder.remove();
  };
}
