import "./settings.css";
import { type ReactElement, useState } from "react";
import type { Problem } from "../../engine/contract/bridge.ts";
import { chooseSettings } from "../state/actions.ts";
import { bridge } from "../state/bridge.ts";
import type { ProjectView } from "../state/store.ts";
import { refreshControls } from "../state/sync.ts";
import { Button } from "../ui/button.tsx";
import { ProblemCallout } from "../ui/callout.tsx";
import { Form, Labelled } from "../ui/form.tsx";
import { closeOverlay, Overlay } from "../ui/overlay.tsx";
import { Segments } from "./segments.tsx";

const KINDS = { openai: "OpenAI", server: "Another server" };
const PRICE = { type: "number", min: 0, step: "any", placeholder: "Optional" };

export function ConnectModel({ project: { root, controls } }: { project: ProjectView }): ReactElement {
  const [kind, setKind] = useState<keyof typeof KINDS>("openai");
  const [problem, setProblem] = useState<Problem | null>(null);
  const isServer = kind === "server";

  const connect = async (read: (name: string) => string): Promise<void> => {
    const text = (name: string): string | undefined => read(name) || undefined;
    const price = (name: string): number | undefined => (read(name) ? Number(read(name)) : undefined);
    const reply = await bridge.call(root, "connect", {
      url: text("url"),
      key: text("key"),
      model: text("model"),
      inputPrice: price("inputPrice"),
      outputPrice: price("outputPrice"),
    });
    if (!reply.ok) return setProblem(reply.problem);
    // The first model is taken without being chosen.
    await (controls?.model ? chooseSettings(root, { model: reply.value.model }) : refreshControls(root));
    closeOverlay();
  };

  return (
    <Overlay title="Connect a model" size="narrow">
      <div className="connect-model">
        <Segments label="Provider" options={KINDS} value={kind} onChange={setKind} />
        <Form key={kind} label="Connection" onSend={connect}>
          {isServer && (
            <Labelled label="Address" hint="Any OpenAI-compatible server, such as Ollama, vLLM or OpenRouter.">
              {(props) => <input {...props} name="url" type="url" required placeholder="http://localhost:11434/v1" />}
            </Labelled>
          )}
          <Labelled label="API key" hint="Saved on this computer, readable by you alone. A variable's name works too.">
            {(props) => (
              <input
                {...props}
                name="key"
                type="password"
                autoComplete="off"
                required={!isServer}
                placeholder={isServer ? "Optional" : "sk-…"}
              />
            )}
          </Labelled>
          <Labelled label="Model id" hint="The model must be able to call tools.">
            {(props) => (
              <input {...props} name="model" required={isServer} placeholder={isServer ? "qwen3-coder" : "Optional"} />
            )}
          </Labelled>
          {isServer && (
            <div className="connect-prices">
              <Labelled label="Input price">{(props) => <input {...props} {...PRICE} name="inputPrice" />}</Labelled>
              <Labelled label="Output price">{(props) => <input {...props} {...PRICE} name="outputPrice" />}</Labelled>
              <p>USD for a million tokens. Without a price, budgets cannot limit this model.</p>
            </div>
          )}
          {problem && <ProblemCallout problem={problem} onDismiss={() => setProblem(null)} />}
          <div className="form-actions">
            <Button type="submit" look="primary">
              Connect
            </Button>
          </div>
        </Form>
      </div>
    </Overlay>
  );
}
