import type { ComponentProps, ReactElement } from "react";

const ICONS = {
  add: "M8 3v10M3 8h10",
  find: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0ZM10.5 10.5l3 3",
  end: "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
  hide: "M4 4l8 8M12 4l-8 8",
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
};

interface Props extends ComponentProps<"button"> {
  icon: keyof typeof ICONS;
  label: string;
  keys?: string;
}

/** A small button of the terminal's bar. Its children, if any, stand beside the icon. */
export function Tool({ icon, label, keys, children, ...rest }: Props): ReactElement {
  return (
    <button
      type="button"
      className="terminal-tool"
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      {...rest}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
      {children}
    </button>
  );
}
