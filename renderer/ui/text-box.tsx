import "./text-box.css";
import { type KeyboardEvent, type ReactElement, type ReactNode, useState } from "react";
import { plural } from "../../engine/contract/format.ts";
import { Button } from "./button.tsx";

/** What was typed and not sent, so that a look at another tab loses nothing. */
const unsent = new Map<string, string>();

interface Props {
  /** Names this box among all projects'. Give it as the `key` too, if it can change. */
  id: string;
  label: string;
  placeholder?: string;
  action: string;
  limit: number;
  /** Makes it an editor of this text. */
  initial?: string;
  /** Resolves with whether the text was taken; if not, it stays. */
  onSend(text: string): Promise<boolean>;
  onCancel?(): void;
  children?: ReactNode;
}

/** A box that grows with its text. Enter sends, Shift+Enter starts a line, Escape cancels. */
export function TextBox(props: Props): ReactElement {
  const { id, label, placeholder, action, limit, initial = "", onSend, onCancel, children } = props;
  const [text, setText] = useState(unsent.get(id) ?? initial);
  const [isSending, setSending] = useState(false);
  const excess = text.trim().length - limit;
  const canSend = text.trim() !== "" && excess <= 0 && !isSending;

  const send = async (): Promise<void> => {
    if (!canSend) return;
    setSending(true);
    if (await onSend(text.trim())) {
      unsent.delete(id);
      setText("");
    }
    setSending(false);
  };
  const cancel = (): void => {
    unsent.delete(id);
    onCancel?.();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape" && onCancel) cancel();
    if (event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    void send();
  };
  return (
    <div className="text-box">
      <div className="text-box-input" data-text={text}>
        <textarea
          aria-label={label}
          placeholder={placeholder}
          rows={1}
          value={text}
          readOnly={isSending}
          // biome-ignore lint/a11y/noAutofocus: an editor replaces the button that opened it
          autoFocus={initial !== ""}
          onFocus={({ target }) => initial && target.setSelectionRange(text.length, text.length)}
          onKeyDown={onKeyDown}
          onChange={({ target }) => {
            unsent.set(id, target.value);
            setText(target.value);
          }}
        />
      </div>
      <div className="text-box-actions">
        {excess > 0 && <span role="alert">{plural(excess, "character")} too long</span>}
        {children}
        {onCancel && (
          <Button look="quiet" onClick={cancel}>
            Cancel
          </Button>
        )}
        <Button look={canSend ? "primary" : "plain"} disabled={!canSend} onClick={send}>
          {action}
        </Button>
      </div>
    </div>
  );
}
