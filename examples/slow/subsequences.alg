// In how many ways is p a subsequence of t? A stack holds the choices that are still open.
algorithm embeddings(symbol p[1:m], symbol t[1:n]);
begin
  stack S;
  S ⇐ (1, 1);
  ways := 0;
  while S not empty do
    begin
      (i, k) ⇐ S;
      if i > m then ways := ways + 1
      else if k ≤ n then
        begin
          S ⇐ (i, k + 1);
          if p[i] = t[k] then S ⇐ (i + 1, k + 1)
        end
    end;
  return ways
end
