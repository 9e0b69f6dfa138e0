// Bird's g after the change of variable.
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
      y := x - 1;
      repeat
        if a[y] = '#' then y := σ(y) else y := g(y)
      until a[y + 1] = a[x];
      return y + 1
    end;
  j := σ(0);
  while j ≠ 0 and j = g(j) do j := σ(j);
  return j ≠ 0
end
