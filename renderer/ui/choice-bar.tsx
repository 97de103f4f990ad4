import "./choice-bar.css";
import type { ReactElement } from "react";

interface Props<Id> {
  label: string;
  choices: readonly { id: Id; title: string; count?: number }[];
  chosen: Id;
  onChoose(id: NoInfer<Id>): void;
}

/** Switches between the parts of one tab. */
export function ChoiceBar<Id extends string>({ label, choices, chosen, onChoose }: Props<Id>): ReactElement {
  return (
    <fieldset className="choice-bar" aria-label={label}>
      {choices.map(({ id, title, count }) => (
        <button key={id} type="button" aria-pressed={id === chosen} onClick={() => onChoose(id)}>
          {title}
          {count ? <span className="figures"> {count.toLocaleString("en-US")}</span> : null}
        </button>
      ))}
    </fieldset>
  );
}
