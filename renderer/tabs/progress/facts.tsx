import "./facts.css";
import type { ReactElement } from "react";

interface Props {
  title: string;
  items: readonly (string | null | undefined)[] | undefined;
  isCode?: boolean;
}

/** A titled list, or nothing when it would be empty. */
export function Facts({ title, items, isCode }: Props): ReactElement | null {
  const texts = [...new Set(items)].filter(Boolean);
  if (texts.length === 0) return null;
  return (
    <div className="facts">
      <h2 className="caption">{title}</h2>
      <ul data-bulleted={texts.length > 1 && !isCode}>
        {texts.map((text) => (
          <li key={text} className="prose">
            {isCode ? <code>{text}</code> : text}
          </li>
        ))}
      </ul>
    </div>
  );
}
