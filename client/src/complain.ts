import { window } from 'vscode';

export function complain(problem: unknown): void {
  void window.showErrorMessage(problem instanceof Error ? problem.message : String(problem));
}
