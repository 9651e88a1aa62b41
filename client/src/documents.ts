/** Not every Python document: the old side of a diff, for one, should get no squiggles. */
export const PYTHON_DOCUMENTS = [
  { language: 'python', scheme: 'file' },
  { language: 'python', scheme: 'untitled' },
  { language: 'python', scheme: 'vscode-notebook-cell' },
];
