// The part of Playwright that these tests use. The package is not among the project's dependencies, nor are its types.

export interface Playwright {
  readonly chromium: { launch(options: object): Promise<Browser> };
}

export interface Browser {
  newPage(options: object): Promise<Page>;
  close(): Promise<void>;
}

export interface Page {
  readonly keyboard: {
    press(key: string): Promise<void>;
    type(text: string, options: { delay: number }): Promise<void>;
  };
  readonly mouse: { move(x: number, y: number): Promise<void> };
  setDefaultTimeout(milliseconds: number): void;
  goto(url: string): Promise<unknown>;
  locator(selector: string): Locator;
  evaluate(script: string): Promise<unknown>;
  screenshot(options: object): Promise<unknown>;
}

export interface Locator {
  waitFor(options?: object): Promise<void>;
  count(): Promise<number>;
  allInnerTexts(): Promise<string[]>;
  inputValue(): Promise<string>;
  click(options?: object): Promise<void>;
  fill(text: string, options?: object): Promise<void>;
  boundingBox(): Promise<{ x: number; y: number } | null>;
}
