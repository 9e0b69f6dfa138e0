// Bird's f with a table of the values found so far.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  array F[2:m] := 0;
  function f(x);
    begin
      if F[x] = 0 then
        begin
          integer y;
          if x = 2 then F[x] := 1
          else
            begin
              y := f(x - 1);
              L:
              if y > m then F[x] := y
              else if p[y] = p[x - 1] then F[x] := y + 1
              else if y = 1 then F[x] := 1
              else begin y := f(y); goto L end
            end
        end;
      return F[x]
    end;
  j, k := 1, 1;
  while k ≤ n and j ≤ m do
    if p[j] = t[k] then j, k := j + 1, k + 1
    else if j ≠ 1 then j := f(j)
    else k := k + 1;
  return j > m
end
