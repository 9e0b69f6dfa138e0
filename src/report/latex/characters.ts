/**
 * Any character in ASCII, by LaTeX's kernel and the fonts that every installation has in outline. Each result stands
 * alone: it needs no package, forms no ligature that changes its meaning, and has balanced braces, as BibTeX demands.
 */

/** Pairs of a character and its command, with spaces between all. */
function table(pairs: string): ReadonlyMap<string, string> {
  const words = pairs.trim().split(/\s+/);
  return new Map(words.flatMap((word, i) => (i % 2 === 0 ? [[word, words[i + 1]] as const] : [])));
}

const MATH = table(String.raw`
  < <  > >  | |  \ \backslash  { \lbrace  } \rbrace  ~ \sim  − -  ∗ \ast  ′ {}'  ″ {}''  ° {}^\circ
  ≤ \leq  ≥ \geq  ≠ \neq  ⩽ \leq  ⩾ \geq  ≔ :=  ≈ \approx  ≡ \equiv  ≅ \cong  ∼ \sim  ≪ \ll  ≫ \gg  ≺ \prec  ≻ \succ
  ⇐ \Leftarrow  ⇒ \Rightarrow  ⇔ \Leftrightarrow  ⟹ \Longrightarrow  ⟸ \Longleftarrow  ⟺ \Longleftrightarrow
  → \rightarrow  ← \leftarrow  ↔ \leftrightarrow  ↦ \mapsto  ⟶ \longrightarrow  ↑ \uparrow  ↓ \downarrow
  ▯ [\mkern-1.5mu]  □ [\mkern-1.5mu]  × \times  · \cdot  ⋅ \cdot  ÷ \div  ± \pm  ∘ \circ  • \bullet  ⊕ \oplus  ⊗ \otimes  ⋯ \cdots
  ∧ \wedge  ∨ \vee  ¬ \neg  ∀ \forall  ∃ \exists  ⊢ \vdash  ⊨ \models  ⊤ \top  ⊥ \bot  ∣ |  ‖ \Vert
  ∈ \in  ∉ \notin  ⊂ \subset  ⊃ \supset  ⊆ \subseteq  ⊇ \supseteq  ⊑ \sqsubseteq  ⊒ \sqsupseteq  ∪ \cup  ∩ \cap
  ∅ \emptyset  ∖ \setminus  ∞ \infty  ∑ \sum  ∏ \prod  ∫ \int  √ \surd  ∂ \partial  ∇ \nabla  ℓ \ell  ℵ \aleph
  ⌊ \lfloor  ⌋ \rfloor  ⌈ \lceil  ⌉ \rceil  ⟨ \langle  ⟩ \rangle  « \ll  » \gg  † \dagger  ‡ \ddagger
  § \mathsection  ¶ \mathparagraph  £ \mathsterling  ℕ \mathbf{N}  ℤ \mathbf{Z}  ℚ \mathbf{Q}  ℝ \mathbf{R}
  α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ϵ \epsilon  ζ \zeta  η \eta  θ \theta  ϑ \vartheta  ι \iota
  κ \kappa  λ \lambda  μ \mu  µ \mu  ν \nu  ξ \xi  ο o  π \pi  ϖ \varpi  ρ \rho  ϱ \varrho  σ \sigma  ς \varsigma
  τ \tau  υ \upsilon  φ \varphi  ϕ \phi  χ \chi  ψ \psi  ω \omega
  Α \mathrm{A}  Β \mathrm{B}  Γ \Gamma  Δ \Delta  Ε \mathrm{E}  Ζ \mathrm{Z}  Η \mathrm{H}  Θ \Theta  Ι \mathrm{I}
  Κ \mathrm{K}  Λ \Lambda  Μ \mathrm{M}  Ν \mathrm{N}  Ξ \Xi  Ο \mathrm{O}  Π \Pi  Ρ \mathrm{P}  Σ \Sigma  Τ \mathrm{T}
  Υ \Upsilon  Φ \Phi  Χ \mathrm{X}  Ψ \Psi  Ω \Omega
`);

/** `\$` and the straight quotes would call for a font that a small installation has only as a bitmap. */
const TEXT = table(String.raw`
  # \#  % \%  & \&  _ \_  ^ \^{}  $ {\upshape\char36}  " \texttt{\char34}  ${"`"} {}${"`"}{}
  – --{}  — ---{}  ‐ -  ‑ -  ‘ {}${"`"}{}  ’ '{}  “ {}${"``"}{}  ” ''{}  „ ,{},{}  … \ldots{}  ¡ !${"`"}{}  ¿ ?${"`"}{}
  ß \ss{}  æ \ae{}  Æ \AE{}  œ \oe{}  Œ \OE{}  ø \o{}  Ø \O{}  ł \l{}  Ł \L{}  ı \i{}  ȷ \j{}  © (c)
`);

/** For each combining mark, the accent in text and, where there is one, in a formula. */
const ACCENTS: Readonly<Partial<Record<string, readonly [text: string, math?: string]>>> = {
  "\u0300": ["`", "grave"],
  "\u0301": ["'", "acute"],
  "\u0302": ["^", "hat"],
  "\u0303": ["~", "tilde"],
  "\u0304": ["=", "bar"],
  "\u0306": ["u", "breve"],
  "\u0307": [".", "dot"],
  "\u0308": ['"', "ddot"],
  "\u030a": ["r"],
  "\u030b": ["H"],
  "\u030c": ["v", "check"],
  "\u0323": ["d"],
  "\u0327": ["c"],
  "\u0331": ["b"],
};

/** The letters of the AMS's Cyrillic font, by their positions in it. */
const CYRILLIC = new Map(
  (
    [
      [0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁ"],
      [22, "ЅЯюжйё"],
      [30, "ѕя"],
      [65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"],
      [94, "ЬЪ"],
      [97, "абцдефгхијклмнопчрстувщшыз"],
      [126, "ьъ"],
    ] as const
  ).flatMap(([start, letters]) => Array.from(letters, (letter, i) => [letter, start + i] as const)),
);

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱʲᵏᵐ";
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖₘ";

/** The formula for a sign or a Greek letter. */
export const mathOf = (character: string): string | undefined => MATH.get(character);

const formula = (math: string): string => `\\ensuremath{{${math}}}`;

/** What no font has is shown by its code, so that two such names still differ. */
const coded = (character: string): string =>
  `{\\fboxsep1pt\\fbox{\\normalfont\\tiny U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}}}`;

function plain(character: string): string | undefined {
  const [math, position] = [MATH.get(character), CYRILLIC.get(character)];
  if (math) return formula(math);
  if (position !== undefined)
    return `{\\font\\ru=wncyr10 at\\csname f@size\\endcsname pt\\ru\\char${position}\\kern0pt}`;
  const level = SUPERSCRIPTS.includes(character) ? "^" : SUBSCRIPTS.includes(character) ? "_" : undefined;
  if (level) return formula(`}${level}{${character.normalize("NFKC").replace("−", "-")}`);
  return TEXT.get(character) ?? (/^[ -~]$/.test(character) ? character : undefined);
}

const isAbove = (mark: string): boolean => mark < "\u0316";

/** The standard fonts have no ogonek, and a lowered quote has its shape. */
const withOgonek = (letter: string): string => `{${letter}\\llap{\\lower1.55ex\\hbox{\`}\\kern-.04em}}`;

/** TeX puts one accent above a letter, and before any below it. */
function accented(letter: string): string | undefined {
  const [base, ...marks] = letter.normalize("NFD");
  const [above, below] = [marks.filter(isAbove), marks.filter((mark) => !isAbove(mark))];
  if (marks.length === 0) return undefined;
  if (!/[a-z]/i.test(base)) {
    const [accent, greek] = [ACCENTS[marks[0]]?.[1], /\p{L}/u.test(base) && MATH.get(base)];
    return accent && greek && marks.length === 1 ? formula(`\\${accent}{${greek}}`) : undefined;
  }
  if (marks.join() === "\u0328") return withOgonek(base);
  const accents = [...above, ...below].map((mark) => ACCENTS[mark]?.[0]);
  if (above.length > 1 || accents.includes(undefined)) return undefined;
  const core = above.length > 0 ? base.replace(/[ij]/, "\\$&") : base;
  return `{${accents.reduce((inner, accent) => `\\${accent}{${inner}}`, core)}}`;
}

/** One character with the marks that follow it. */
export function characterOf(cluster: string): string {
  const set = plain(cluster) ?? accented(cluster);
  if (set !== undefined) return set;
  const characters = Array.from(cluster);
  if (characters.length > 1) return characters.map(characterOf).join("");
  // Ligatures, full-width forms and the like are ordinary letters in another dress.
  const ordinary = cluster.normalize("NFKC");
  return /^[a-z\d ]+$/i.test(ordinary) ? ordinary : coded(cluster);
}

/** Marks beyond the few that can be set as accents stand alone. */
export const clustersOf = (text: string): string[] => text.normalize().match(/\P{M}\p{M}{0,3}|\p{M}/gu) ?? [];
