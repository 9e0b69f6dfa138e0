/** Programs whose worst-case growth is known from the textbooks. */
export const KNOWN_GROWTH: Record<string, [growth: string, source: string]> = {
  "no inputs": ["constant", `algorithm a; return 1`],
  "closed form": ["constant", `algorithm a(n); return n * (n + 1) div 2`],
  "bounded loop": ["constant", `algorithm a(n); begin s := 0; for i := 1 to n mod 7 do s := s + i; return s end`],
  "first ten": [
    "constant",
    `algorithm a(v[1:n]); begin s := 0; for i := 1 to min(n, 10) do s := s + v[i]; return s end`,
  ],
  digits: ["log n", `algorithm a(n); begin x := n; d := 0; while x > 0 do x, d := x div 10, d + 1; return d end`],
  Euclid: [
    "log n",
    `algorithm a(p, q); requires p ≥ 0 and q ≥ 0; begin x, y := p, q; while y ≠ 0 do x, y := y, x mod y; return x end`,
  ],
  "power by squaring": [
    "log n",
    `algorithm a(x, n); requires n ≥ 0; begin function f(k); if k = 0 then return 1 else begin integer h; h := f(k div 2); if k mod 2 = 0 then return h * h else return h * h * x end; return f(n) end`,
  ],
  "binary search": [
    "log n",
    `algorithm a(v[1:n], x); requires (all i in 1..n - 1: v[i] ≤ v[i + 1]);
    begin l, h := 1, n; while l ≤ h do begin c := (l + h) div 2; if v[c] = x then return c else if v[c] < x then l := c + 1 else h := c - 1 end; return 0 end`,
  ],
  "trial division": [
    "√n",
    `algorithm a(n); requires n ≥ 2; begin d := 2; while d * d ≤ n do begin if n mod d = 0 then return false; d := d + 1 end; return true end`,
  ],
  "gcd by subtraction": [
    "n",
    `algorithm a(p, q); begin x, y := p, q; while x ≠ y do if x > y then x := x - y else y := y - x; return x end`,
  ],
  "iterative Fibonacci": ["n", `algorithm a(n); begin x, y := 0, 1; for i := 1 to n do x, y := y, x + y; return x end`],
  "large fixed cost": [
    "n",
    `algorithm a(v[1:n]); begin array T[1:5000] := 0; s := 0; for i := 1 to n do s := s + v[i]; return s end`,
  ],
  "long inputs only": [
    "n",
    `algorithm a(v[1:n]); requires n ≥ 100; begin s := 0; for i := 1 to n do s := s + v[i]; return s end`,
  ],
  palindrome: ["n", `algorithm a(symbol s[1:n]); return (all i in 1..n: s[i] = s[n + 1 - i])`],
  "matrix sum": [
    "n",
    `algorithm a(n, v[0:n * n - 1]); requires n ≥ 0; begin s := 0; for i := 0 to n - 1 do for j := 0 to n - 1 do s := s + v[i * n + j]; return s end`,
  ],
  "Morris–Pratt": [
    "n",
    `algorithm a(symbol p[0:m-1], symbol t[0:n-1]); requires m ≥ 1; begin array F[0:m]; F[0] := -1; j := -1;
    for i := 0 to m - 1 do begin while j ≥ 0 and p[j] ≠ p[i] do j := F[j]; j := j + 1; F[i + 1] := j end;
    j := 0; for k := 0 to n - 1 do begin while j ≥ 0 and p[j] ≠ t[k] do j := F[j]; j := j + 1; if j = m then return true end; return false end`,
  ],
  "harmonic sum": [
    "n log n",
    `algorithm a(n); begin s := 0; for i := 1 to n do for j := 1 to n div i do s := s + 1; return s end`,
  ],
  "merge sort": [
    "n log n",
    `algorithm a(v[1:n]); begin array A[1:n], B[1:n];
    procedure sort(l, h); if l < h then begin integer c, i, j; c := (l + h) div 2; sort(l, c); sort(c + 1, h); i, j := l, c + 1;
      for k := l to h do if j > h or i ≤ c and A[i] ≤ A[j] then B[k], i := A[i], i + 1 else B[k], j := A[j], j + 1;
      for k := l to h do A[k] := B[k] end;
    for k := 1 to n do A[k] := v[k]; sort(1, n); return A end`,
  ],
  "heap by insertion": [
    "n log n",
    `algorithm a(v[1:n]); begin array A[1:n]; for k := 1 to n do begin A[k] := v[k]; i := k;
    while i > 1 and A[i div 2] > A[i] do begin A[i], A[i div 2] := A[i div 2], A[i]; i := i div 2 end end; return A end`,
  ],
  "roots by counting": [
    "n√n",
    `algorithm a(n); begin s := 0; for i := 1 to n do begin r := 0; while r * r < i do r := r + 1; s := s + r end; return s end`,
  ],
  "insertion sort": [
    "n²",
    `algorithm a(v[1:n]); begin array A[1:n]; for k := 1 to n do begin i := k; while i > 1 and A[i - 1] > v[k] do begin A[i] := A[i - 1]; i := i - 1 end; A[i] := v[k] end; return A end`,
  ],
  "repeated symbol": ["n²", `algorithm a(symbol s[1:n]); return (some i in 1..n: (some j in 1..i - 1: s[i] = s[j]))`],
  "text before pattern": [
    "n²",
    `algorithm a(symbol t[1:n], symbol p[1:m]); return (some i in 0..n - m: (all j in 1..m: p[j] = t[i + j]))`,
  ],
  brackets: [
    "n²",
    `algorithm a(symbol s[1:n]); begin c := 0; for i := 1 to n do if s[i] = '(' then begin j := i; while j ≤ n and s[j] ≠ ')' do j := j + 1; c := c + j end; return c end`,
  ],
  "distinct entries": [
    "n²",
    `algorithm a(v[1:n]); requires (all i in 1..n: (all j in 1..i - 1: v[i] ≠ v[j])); return (count i in 1..n: (count j in 1..n: v[j] < v[i]) = i)`,
  ],
  "knapsack table": [
    "n²",
    `algorithm a(w[1:n], v[1:n], W); requires W ≥ 0 and (all i in 1..n: w[i] ≥ 1); begin array K[0:W] := 0;
    for i := 1 to n do for c := W downto w[i] do K[c] := max(K[c], K[c - w[i]] + v[i]); return K[W] end`,
  ],
  triples: [
    "n³",
    `algorithm a(v[1:n]); begin for i := 1 to n do for j := i + 1 to n do for k := j + 1 to n do if v[i] + v[j] + v[k] = 0 then return true; return false end`,
  ],
  "common substring": [
    "n³",
    `algorithm a(symbol s[1:m], symbol t[1:n]); begin b := 0; for i := 1 to m do for j := 1 to n do begin k := 0;
    while i + k ≤ m and j + k ≤ n and s[i + k] = t[j + k] do k := k + 1; b := max(b, k) end; return b end`,
  ],
  quadruples: [
    "n⁴",
    `algorithm a(n); begin s := 0; for i := 1 to n do for j := i to n do for k := j to n do for l := k to n do s := s + 1; return s end`,
  ],
  "four full loops": [
    "n⁴",
    `algorithm a(v[1:n]); begin s := 0; for i := 1 to n do for j := 1 to n do for k := 1 to n do for l := 1 to n do s := s + v[l]; return s end`,
  ],
  binomial: [
    "exponential",
    `algorithm a(n, k); requires 0 ≤ k ≤ n; begin function c(i, j); if j = 0 or j = i then return 1 else return c(i - 1, j - 1) + c(i - 1, j); return c(n, k) end`,
  ],
  "knapsack by recursion": [
    "exponential",
    `algorithm a(w[1:n], v[1:n], W); requires W ≥ 0 and (all i in 1..n: w[i] ≥ 1); begin function f(i, c);
    if i = 0 then return 0 else if w[i] > c then return f(i - 1, c) else return max(f(i - 1, c), v[i] + f(i - 1, c - w[i])); return f(n, W) end`,
  ],
  "slow doubling": [
    "exponential",
    `algorithm a(n); begin function f(k); if k ≤ 0 then return 1 else return f(k - 5) + f(k - 7); return f(n) end`,
  ],
  "common subsequence": [
    "exponential",
    `algorithm a(symbol s[1:m], symbol t[1:n]); begin function f(i, j); if i = 0 or j = 0 then return 0
    else if s[i] = t[j] then return f(i - 1, j - 1) + 1 else return max(f(i - 1, j), f(i, j - 1)); return f(m, n) end`,
  ],
  arrangements: ["exponential", `algorithm a(n); begin procedure P(k); for i := 1 to k do P(k - 1); P(n) end`],
};
