import type { ReactElement } from "react";
import { Placeholder } from "../../ui/placeholder.tsx";

export function Captures(): ReactElement {
  return <Placeholder title="Not built yet" />;
}
