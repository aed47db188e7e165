function show(program, words)
%SHOW  Prints a program's warnings, and then its report.
[output, messages] = ibstab.internal.run(program, words);
fprintf(2, '%s', messages);
fprintf('%s', output);
end
