/** A derivation whose names, comments, titles and prose would break a report that took them for markup. */
import { runScript } from "../../src/derive/script/run.js";

export const ATTACKS = [
  String.raw`\input{/no/such/file} \end{document} }}{ 100% $x$ a_b ^^41 ~ # & \\ \par`,
  `</code></pre></title><script>alert(1)</script><img src=x onerror="alert(1)"> &lt; <!-- "quoted"`,
  "**bold** _it_ [link](page) ![image](x) ~~gone~~ | a | b | www.example.com me@example.com :smile: {{ x }} {% y %}",
  "1. item",
  "- item -- ,, '' ?! <<>>",
  "=== [x]: y ###",
  "σ ≤ Ω naïve Ångström łódź Wałęsa ệ ά Привет, ёжик 中文 😀 n² x₁ ﬁ “so” — ∀ ∈",
];

const LONG = "w".repeat(300);

export const HOSTILE_SOURCE = `${ATTACKS.map((attack) => `// ${attack}`).join("\n")}
(* \`\`\`
\`\`\`\`\`
\tend \x1b[31m \u202e \0 ${"中".repeat(150)} e${"\u0301".repeat(40)} *)
algorithm счёт_中(symbol σ[1:m], é_1);
begin
  function ${LONG}(x);
    return x + ${"9".repeat(200)};
  名前 := 0;
  for i := 1 to m do
    if ${[...'%$&#_{}~^<>"`|😀 '].map((sign) => `σ[i] = '${sign}'`).join(" or ")} or σ[i] = '\\\\' or σ[i] = '\\''
    then 名前 := ${LONG}(名前);
  ${"if é_1 > 0 then begin skip; ".repeat(40)} 名前 := ${"abs(".repeat(30)}名前${")".repeat(30)} ${"end ".repeat(40)};
  return 名前
end
`;

const SCRIPT = `# ${ATTACKS[0]}
${ATTACKS.map((attack) => `> ${attack}\n>`).join("\n")}
> ${"long ".repeat(3000)} ${LONG} \`${"[".repeat(200)}\` \`a\`\`<b>\` and one \` more
from "a_b %{#<i>$.alg"
# ${ATTACKS[1]}
renaming 名前 to Ж
# ${ATTACKS[2]} ${LONG}
replacement \`σ[i] = '%'\` by \`'%' = σ[i]\`
replacement \`σ[i] = '<'\` by \`'<' = σ[i]\`
inlining \`'}' = '<'\`
`;

export const hostileDerivation = () => runScript(SCRIPT, { fileName: "x_y &}<b>é.steps", read: () => HOSTILE_SOURCE });
