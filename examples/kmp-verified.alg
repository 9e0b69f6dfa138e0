// Knuth-Morris-Pratt with its proof, for `verify`. It counts the occurrences of p in x, as count-naive.alg does.
// In both loops 2k - j grows at every step, so they take at most 2N and 2M steps.
algorithm occurrences(symbol p[0:N - 1], symbol x[0:M - 1]);
requires N ≥ 1;
ensures result = (count i in 0..M - N: (all j in 0..N - 1: p[j] = x[i + j]));
begin
  array F[1:N];

  // The first j symbols of p stand in x at r.
  function agrees(r, j);
    return 0 ≤ r and 0 ≤ j ≤ N and r + j ≤ M and (all i in 0..j - 1: p[i] = x[r + i]);

  // The first k symbols of p, moved right by d, agree with themselves.
  function period(d, k);
    return 0 ≤ d ≤ k ≤ N and (all i in 0..k - d - 1: p[i] = p[d + i]);

  // The longest proper prefix of those k symbols that also ends them has length b.
  function border(k, b);
    return 0 ≤ b < k and period(k - b, k) and (all d in 1..k - b - 1: not period(d, k));

  // After j symbols have agreed, p can move on until only its border does, and passes no occurrence.
  lemma slide(r, j, b);
  requires agrees(r, j) and border(j, b);
  ensures agrees(r + j - b, b) and (all s in r + 1..r + j - b - 1: not agrees(s, N));
    skip;

  // The same for p against itself.
  lemma slideWithin(k, j, b);
  requires period(k - j, k) and border(j, b);
  ensures period(k - b, k) and (all d in k - j + 1..k - b - 1: not period(d, k + 1));
    skip;

  F[1] := 0;
  j, k := 0, 1;
  {invariant 0 ≤ j < k ≤ N and period(k - j, k)}
  {invariant (all d in 1..k - j - 1: not period(d, k + 1))}
  {invariant (all i in 1..k: border(i, F[i]))}
  {decreases 2 * N - (2 * k - j)}
  while k < N do
    if p[j] = p[k] then begin j, k := j + 1, k + 1; F[k] := j end
    else if j = 0 then begin k := k + 1; F[k] := 0 end
    else begin slideWithin(k, j, F[j]); j := F[j] end;

  found, j, k := 0, 0, 0;
  {invariant j < N and agrees(k - j, j)}
  {invariant found = (count r in 0..k - j - 1: agrees(r, N))}
  {decreases 2 * M - (2 * k - j)}
  while k < M do
    if p[j] = x[k] then
      begin
        j, k := j + 1, k + 1;
        if j = N then begin slide(k - j, j, F[j]); found, j := found + 1, F[j] end
      end
    else if j = 0 then k := k + 1
    else begin slide(k - j, j, F[j]); j := F[j] end;
  return found
end
