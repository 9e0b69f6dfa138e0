// Bird's last program, with the sentinel F[1] = 0: the Morris-Pratt matcher.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  array F[1:max(m, 2)];
  F[1], F[2] := 0, 1;
  for x := 3 to m do
    begin
      y := F[x - 1];
      while y > 0 and p[y] ≠ p[x - 1] do y := F[y];
      F[x] := y + 1
    end;
  j, k := 1, 1;
  while k ≤ n and j ≤ m do
    if p[j] = t[k] then j, k := j + 1, k + 1
    else if j ≠ 1 then j := F[j]
    else k := k + 1;
  return j > m
end
