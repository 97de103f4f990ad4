import "./welcome.css";
import type { ReactElement } from "react";
import icon from "../../assets/icons/icon.svg";
import { RecentProjects } from "../desktop/recent-projects.tsx";
import { chooseFolder, startDemo } from "../state/actions.ts";
import { useApp } from "../state/store.ts";
import { Button } from "../ui/button.tsx";
import { OpenProblem } from "./open-problem.tsx";

export function Welcome(): ReactElement {
  const isOpeningDemo = useApp((state) => state.isOpeningDemo);
  return (
    <main className="welcome">
      <img src={icon} alt="" width={88} height={88} />
      <h1>Singularity Forge</h1>
      <p className="dim">Say what you want built. SF plans it, builds it, proves it with checks and merges it.</p>
      <div className="welcome-actions">
        <Button look="primary" onClick={chooseFolder}>
          Open a folder
        </Button>
        <Button onClick={startDemo} disabled={isOpeningDemo}>
          Try the demo
        </Button>
      </div>
      <p className="dim">Open a git repository or an empty folder. The demo needs no key.</p>
      <OpenProblem />
      <RecentProjects />
    </main>
  );
}
