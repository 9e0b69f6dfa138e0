// Bird's table F, filled in sequence.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  array F[2:m];
  if 2 ≤ m then F[2] := 1;
  for x := 3 to m do
    begin
      y := F[x - 1];
      L:
      if p[y] = p[x - 1] then F[x] := y + 1
      else if y = 1 then F[x] := 1
      else begin y := F[y]; goto L end
    end;
  j, k := 1, 1;
  while k ≤ n and j ≤ m do
    if p[j] = t[k] then j, k := j + 1, k + 1
    else if j ≠ 1 then j := F[j]
    else k := k + 1;
  return j > m
end
