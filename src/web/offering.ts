/** What the server hands the page. */

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, "");

export interface Offering {
  /** Such as `derivant 1.2.3`. */
  readonly tool: string;
  readonly examples: readonly (TextFile & { readonly summary: string })[];
  /** The file of the command line, and after it those that it names. */
  readonly files: readonly TextFile[];
  /** Changes with each start of the command and each change to the files, and with nothing else. */
  readonly stamp: string;
  /** Why the files cannot be read any longer. */
  readonly failure?: string;
}
