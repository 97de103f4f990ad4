import "./button.css";
import type { ComponentProps, ReactElement } from "react";

interface Props extends ComponentProps<"button"> {
  look?: "primary" | "plain" | "quiet";
}

export function Button({ look = "plain", ...rest }: Props): ReactElement {
  return <button type="button" className="button" data-look={look} {...rest} />;
}
