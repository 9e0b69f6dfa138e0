// Algorithm 4 of Bird's second example, with f in terms of g.
algorithm repeated(symbol a[0:N]);
requires N ≥ 1 and a[0] = '#' and a[N] = '#';
begin
  function f(x);
    if a[x - 1] = '#' then return σ(x - 1) + 1 else return g(x - 1) + 1;
  function σ(x);
    begin
      repeat x := x + 1 until a[x] = '#';
      if x = N then return 0 else return x
    end;
  function g(x);
    begin
      integer y;
      y := x;
      repeat y := f(y) until a[y] = a[x];
      return y
    end;
  j := σ(0);
  while j ≠ 0 and j = g(j) do j := σ(j);
  return j ≠ 0
end
