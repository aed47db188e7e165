function rows = ask(program, words, quiet)  %#ok<INUSD>
%ASK  A program's rows as a struct. Its warnings become a warning, unless QUIET is given.
paths = find([strcmp(words, '--'), true], 1);
[output, messages] = ibstab.internal.run(program, [words(1:paths - 1), {'--format=json'}, words(paths:end)]);
if nargin < 3 && ~isempty(messages), warning('ibstab:warning', '%s', strtrim(messages)); end
rows = jsondecode(output);
end
