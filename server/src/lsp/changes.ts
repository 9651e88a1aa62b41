/** Hears the path of the document that was edited, or nothing for a change on disk or in the settings. */
type Listener = (editedPath: string | undefined) => void;

/** The one place that hears of everything that may change an answer. */
export class Changes {
  /** Work that began under another revision is stale. */
  revision = 0;
  private readonly listeners: Listener[] = [];

  listen(listener: Listener): void {
    this.listeners.push(listener);
  }

  note(editedPath?: string): void {
    this.revision++;
    for (const listener of this.listeners) listener(editedPath);
  }
}
