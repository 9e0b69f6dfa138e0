// Pottier's naive search. It returns true and the first position of p in t, or false and how many symbols of p
// agreed when t ran out.
algorithm find(symbol p[0:m - 1], symbol t[0:n - 1]);
begin
  function scan(j, k);
    if j = m then return true, k - j
    else if k = n then return false, j
    else if p[j] = t[k] then return scan(j + 1, k + 1)
    else return scan(0, k - j + 1);
  return scan(0, 0)
end
