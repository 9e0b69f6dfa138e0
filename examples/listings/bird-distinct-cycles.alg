// Bird's linear test for equal words: G is filled one cycle at a time.
algorithm repeated(symbol a[0:N]);
requires N ≥ 1 and a[0] = '#' and a[N] = '#';
begin
  array σ[0:N-1], G[1:N+1] := 0;
  for x := N - 1 downto 0 do
    if a[x + 1] = '#' then
      if x + 1 = N then σ[x] := 0 else σ[x] := x + 1
    else σ[x] := σ[x + 1];
  begin
    integer x, y, z;
    x := 1;
    while x ≤ N do
      begin
        y := z := x - 1;
        repeat
          if a[y] = '#' then
            repeat y := σ[y] until a[y + 1] = a[x]
          else
            repeat y := G[y] until a[y + 1] = a[x];
          G[x] := y + 1;
          x := G[x]
        until y = z;
        repeat x := x + 1 until G[x] = 0
      end
  end;
  j := σ[0];
  while j ≠ 0 and j = G[j] do j := σ[j];
  return j ≠ 0
end
