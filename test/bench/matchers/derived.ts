/** The matchers that the benchmark measures, as the command derives them. */
import { derivant, runNode } from "../bench.js";

export interface Matcher {
  readonly title: string;
  /** The name of its hand-written versions. */
  readonly name: "morris_pratt" | "knuth_morris_pratt" | "horspool" | "boyer_moore";
  readonly from: string;
}

export const MATCHERS: readonly Matcher[] = [
  { title: "Morris–Pratt", name: "morris_pratt", from: "examples/algorithm1.alg" },
  { title: "KMP", name: "knuth_morris_pratt", from: "examples/knuth-kmp.steps" },
  { title: "Horspool", name: "horspool", from: "examples/horspool.steps" },
  { title: "Boyer–Moore", name: "boyer_moore", from: "examples/boyer-moore.steps" },
];

const sources = new Map<string, string>();

export function derivedSource({ from }: Matcher): string {
  if (!sources.has(from)) sources.set(from, runNode(derivant("derive", from, "--final")).stdout);
  return sources.get(from)!;
}
