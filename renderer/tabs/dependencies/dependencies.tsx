import type { ReactElement } from "react";
import { Placeholder } from "../../ui/placeholder.tsx";

export function Dependencies(): ReactElement {
  return <Placeholder title="Not built yet" />;
}
