import { isAbsolute } from 'node:path';
import { PVSC_EXTENSION_ID, PythonExtension } from '@vscode/python-extension';
import { EventEmitter, extensions, type LogOutputChannel, type Uri, workspace } from 'vscode';

/** The interpreters chosen in the Python extension. The server starts without waiting for that extension. */
export class Interpreters {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: { dispose(): unknown }[];
  private environments: PythonExtension['environments'] | undefined;
  private isConnecting = false;

  constructor(private readonly output: LogOutputChannel) {
    const connect = (): void => void this.connect();
    this.subscriptions = [this.changed, extensions.onDidChange(connect), workspace.onDidGrantWorkspaceTrust(connect)];
    connect();
  }

  selectedFor(folder: Uri | undefined): string | undefined {
    const path = this.environments?.getActiveEnvironmentPath(folder).path;
    // With nothing chosen it says "python", and the server's own search does better than that.
    return path !== undefined && isAbsolute(path) ? path : undefined;
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async connect(): Promise<void> {
    // The Python extension runs interpreters, so we do not wake it in a workspace that is not trusted.
    if (this.isConnecting || !workspace.isTrusted || !extensions.getExtension(PVSC_EXTENSION_ID)) return;
    this.isConnecting = true;
    try {
      const { environments } = await PythonExtension.api();
      this.subscriptions.push(environments.onDidChangeActiveEnvironmentPath(() => this.changed.fire()));
      this.environments = environments;
      this.changed.fire();
    } catch (error) {
      this.isConnecting = false;
      this.output.warn('The Python extension did not say which interpreter is chosen.', error);
    }
  }
}
