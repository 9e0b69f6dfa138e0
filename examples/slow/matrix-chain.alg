// The fewest multiplications for a product of n matrices, the i-th of which is d[i - 1] by d[i].
algorithm chain(d[0:n]);
requires n ≥ 1;
begin
  function cost(i, j);
    begin
      integer least, here;
      if i = j then return 0;
      for k := i to j - 1 do
        begin
          here := cost(i, k) + cost(k + 1, j) + d[i - 1] * d[k] * d[j];
          if k = i or here < least then least := here
        end;
      return least
    end;
  return cost(1, n)
end
