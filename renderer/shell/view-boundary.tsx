import { Component, type ReactNode, Suspense } from "react";
import { messageOf } from "../../engine/contract/errors.ts";
import { Button } from "../ui/button.tsx";
import { Placeholder } from "../ui/placeholder.tsx";

/** Keeps a view that is loading or has failed from taking the window, and so the run's controls, with it. */
export class ViewBoundary extends Component<{ children: ReactNode }, { failure: string | null }> {
  override state = { failure: null };

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (failure === null) return <Suspense fallback={<Placeholder title="Loading…" />}>{this.props.children}</Suspense>;
    return (
      <Placeholder title="This view could not be shown">
        <p className="prose">{failure}</p>
        <Button onClick={() => this.setState({ failure: null })}>Try again</Button>
      </Placeholder>
    );
  }
}
