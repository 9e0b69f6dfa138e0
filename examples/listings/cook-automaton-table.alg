// The string-matching automaton, built on demand.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  array F[symbol, 1:m+1] := 0, G[2:m] := -1;
  function f(x, y);
    begin
      if F[x, y] = 0 then
        if y > m then F[x, y] := y
        else if p[y] = x then F[x, y] := y + 1
        else if y = 1 then F[x, y] := 1
        else F[x, y] := f(x, g(y));
      return F[x, y]
    end;
  function g(x);
    begin
      if G[x] = -1 then
        if x = 2 then G[x] := 1 else G[x] := f(p[x - 1], g(x - 1));
      return G[x]
    end;
  j := 1;
  for k := 1 to n do j := f(t[k], j);
  return j > m
end
