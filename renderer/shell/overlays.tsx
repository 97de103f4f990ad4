import { lazy, type ReactElement, Suspense } from "react";
import { ConnectModel } from "../settings/connect-model.tsx";
import { Settings } from "../settings/settings.tsx";
import { type ProjectView, useApp } from "../state/store.ts";

// It brings the command table and its schemas, which the first view does not need.
const Palette = lazy(async () => ({ default: (await import("../palette/palette.tsx")).Palette }));

export function Overlays({ project }: { project: ProjectView | undefined }): ReactElement | null {
  const overlay = useApp((state) => state.overlay);
  if (overlay === "palette") {
    return (
      <Suspense>
        <Palette project={project} />
      </Suspense>
    );
  }
  if (!project || !overlay) return null;
  return overlay === "settings" ? <Settings project={project} /> : <ConnectModel project={project} />;
}
