import type { ReactElement } from "react";
import { Placeholder } from "../../ui/placeholder.tsx";

export function Metrics(): ReactElement {
  return <Placeholder title="Not built yet" />;
}
