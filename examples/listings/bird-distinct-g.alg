// Bird's g in terms of itself.
algorithm repeated(symbol a[0:N]);
requires N ≥ 1 and a[0] = '#' and a[N] = '#';
begin
  function σ(x);
    begin
      repeat x := x + 1 until a[x] = '#';
      if x = N then return 0 else return x
    end;
  function g(x);
    begin
      integer y;
      y := x;
      repeat
        if a[y - 1] = '#' then y := σ(y - 1) + 1 else y := g(y - 1) + 1
      until a[y] = a[x];
      return y
    end;
  j := σ(0);
  while j ≠ 0 and j = g(j) do j := σ(j);
  return j ≠ 0
end
