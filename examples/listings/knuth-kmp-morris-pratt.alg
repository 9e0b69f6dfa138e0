// The Morris-Pratt matcher.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  array F[2:m];
  for x := 2 to m do
    if x = 2 then F[x] := 1
    else
      begin
        y := F[x - 1];
        while p[y] ≠ p[x - 1] and y ≠ 1 do y := F[y];
        if p[y] = p[x - 1] then F[x] := y + 1 else F[x] := 1
      end;
  j, k := 1, 1;
  while k ≤ n and j ≤ m do
    if p[j] = t[k] then j, k := j + 1, k + 1
    else if j ≠ 1 then j := F[j]
    else k := k + 1;
  return j > m
end
