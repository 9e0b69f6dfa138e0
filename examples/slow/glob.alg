// Does a pattern in which * stands for any run of symbols match the whole text?
algorithm glob(symbol p[1:m], symbol t[1:n]);
begin
  function fits(i, k);
    if i > m then return k > n
    else if p[i] = '*' then return fits(i + 1, k) or k ≤ n and fits(i, k + 1)
    else return k ≤ n and p[i] = t[k] and fits(i + 1, k + 1);
  return fits(1, 1)
end
