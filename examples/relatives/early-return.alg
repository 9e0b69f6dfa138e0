// A stack matcher that returns from inside its loop, and restores the stack with a for loop.
algorithm occurs(symbol p[1:m], symbol t[1:n]);
requires m ≥ 1;
begin
  stack S;
  for i := 0 to n - 1 do S ⇐ t[n - i];
  j := 1;
  while S not empty do
    begin
      x ⇐ S;
      if x = p[j] then
        begin
          if j = m then return true;
          j := j + 1
        end
      else if j > 1 then
        begin
          S ⇐ x;
          for i := j - 1 downto 2 do S ⇐ p[i];
          j := 1
        end
    end;
  return false
end
