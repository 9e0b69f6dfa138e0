// The least cost of a binary search tree on keys that are looked up with the given frequencies.
algorithm optimal(f[1:n]);
begin
  function cost(i, j);
    begin
      integer least, weight;
      if i > j then return 0;
      least, weight := cost(i + 1, j), f[i];
      for r := i + 1 to j do least, weight := min(least, cost(i, r - 1) + cost(r + 1, j)), weight + f[r];
      return least + weight
    end;
  return cost(1, n)
end
