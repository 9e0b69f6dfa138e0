// The number of moves of the towers of Hanoi, and of tasks on the agenda that makes them.
algorithm moves(n);
requires n ≥ 0;
begin
  stack S;
  S ⇐ n;
  moved, tasks := 0, 0;
  while S not empty do
    begin
      d ⇐ S;
      tasks := tasks + 1;
      if d > 0 then begin S ⇐ d - 1; moved := moved + 1; S ⇐ d - 1 end
    end;
  return moved, tasks
end
