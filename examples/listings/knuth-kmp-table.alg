// The Knuth-Morris-Pratt matcher. G is Knuth's table.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  array F[2:m], G[1:m];
  for x := 2 to m do
    if x = 2 then F[x] := 1
    else
      begin
        y := F[x - 1];
        while p[y] ≠ p[x - 1] and y ≠ 1 do y := F[y];
        if p[y] = p[x - 1] then F[x] := y + 1 else F[x] := 1
      end;
  for x := 1 to m do
    if x ≠ 1 and p[F[x]] = p[x] then G[x] := G[F[x]]
    else if x ≠ 1 then G[x] := F[x]
    else G[x] := 0;
  j, k := 1, 1;
  while k ≤ n and j ≤ m do
    if p[j] = t[k] then j, k := j + 1, k + 1
    else
      begin
        j := G[j];
        if j = 0 then j, k := 1, k + 1
      end;
  return j > m
end
