// The greatest value of a choice of items whose weights fit the capacity.
algorithm knapsack(w[1:n], v[1:n], capacity);
requires capacity ≥ 0 and (all i in 1..n: w[i] ≥ 0);
begin
  function best(i, c);
    if i = 0 then return 0
    else if w[i] > c then return best(i - 1, c)
    else return max(best(i - 1, c), v[i] + best(i - 1, c - w[i]));
  return best(n, capacity)
end
