// Bird's g with the test outside its loops, and σ as a table.
algorithm repeated(symbol a[0:N]);
requires N ≥ 1 and a[0] = '#' and a[N] = '#';
begin
  array σ[0:N-1];
  function g(x);
    begin
      integer y;
      y := x - 1;
      if a[y] = '#' then
        repeat y := σ[y] until a[y + 1] = a[x]
      else
        repeat y := g(y) until a[y + 1] = a[x];
      return y + 1
    end;
  for x := N - 1 downto 0 do
    if a[x + 1] = '#' then
      if x + 1 = N then σ[x] := 0 else σ[x] := x + 1
    else σ[x] := σ[x + 1];
  j := σ[0];
  while j ≠ 0 and j = g(j) do j := σ[j];
  return j ≠ 0
end
