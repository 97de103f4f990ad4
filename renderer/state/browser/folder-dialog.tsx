import "../../ui/overlay.css";
import { type ReactElement, useCallback, useEffect, useRef, useState } from "react";
import type { OpenProject, Problem } from "../../../engine/contract/bridge.ts";
import type { FolderListing } from "../../../engine/contract/browser.ts";
import { Button } from "../../ui/button.tsx";
import { ProblemCallout } from "../../ui/callout.tsx";
import type { Connection } from "./connection.ts";
import { showOverApp } from "./over-app.ts";

/** Lets the person type or browse to a folder on the server's machine, and opens it. Null if they cancel. */
export function askForFolder(connection: Connection): Promise<OpenProject | null> {
  return new Promise((resolve) => {
    const hide = showOverApp(
      <FolderDialog
        connection={connection}
        onDone={(project) => {
          resolve(project);
          hide();
        }}
      />,
    );
  });
}

interface Props {
  connection: Connection;
  onDone(project: OpenProject | null): void;
}

function FolderDialog({ connection, onDone }: Props): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState<string | null>(null);
  const [listing, setListing] = useState<FolderListing | null>(null);
  const [problem, setProblem] = useState<Problem | null>(null);
  const path = typed ?? listing?.path ?? "";

  const browse = useCallback(
    async (to: string | null): Promise<void> => {
      const reply = await connection.request<FolderListing>({ type: "folders", path: to });
      setProblem(reply.ok ? null : reply.problem);
      if (reply.ok) setListing(reply.value);
    },
    [connection],
  );
  const enter = (to: string): void => {
    setTyped(null);
    // The button that was pressed is about to go.
    field.current?.focus();
    void browse(to);
  };
  const type = async (text: string): Promise<void> => {
    setTyped(text);
    setProblem(null);
    const reply = await connection.request<FolderListing>({ type: "folders", path: text });
    if (reply.ok) setListing(reply.value);
  };
  const open = async (): Promise<void> => {
    const reply = await connection.request<OpenProject>({ type: "open", path });
    if (reply.ok) onDone(reply.value);
    else setProblem(reply.problem);
  };

  useEffect(() => {
    dialog.current?.showModal();
    void browse(null);
  }, [browse]);

  const parent = listing?.parent;
  return (
    <dialog
      ref={dialog}
      className="overlay folder-dialog"
      aria-labelledby="folder-dialog-title"
      onClose={() => onDone(null)}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void open();
        }}
      >
        <h2 id="folder-dialog-title">Open a folder</h2>
        <p className="dim">A git repository or an empty folder, on the machine where SF runs.</p>
        <div className="folder-dialog-row">
          <input
            ref={field}
            className="field"
            aria-label="Folder"
            spellCheck={false}
            value={path}
            onChange={({ target }) => type(target.value)}
          />
          <Button disabled={!parent} onClick={() => parent && enter(parent)}>
            Up
          </Button>
        </div>
        <ul aria-label="Folders inside">
          {listing?.folders.map((folder) => (
            <li key={folder.path}>
              <button type="button" onClick={() => enter(folder.path)}>
                <span className="clipped">{folder.name}</span>
                {folder.isRepository && <span className="dim">repository</span>}
              </button>
            </li>
          ))}
          {!listing && !problem && <li className="dim">Reading…</li>}
          {listing?.folders.length === 0 && <li className="dim">No folders inside</li>}
          {!!listing?.omitted && <li className="dim">{listing.omitted} more: type the path of one.</li>}
        </ul>
        {problem && <ProblemCallout problem={problem} onDismiss={() => setProblem(null)} />}
        <div className="folder-dialog-row">
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
          <Button look="primary" type="submit" disabled={!path.trim()}>
            Open
          </Button>
        </div>
      </form>
    </dialog>
  );
}
