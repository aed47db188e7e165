function [value, rest] = take(options, name, fallback)
%TAKE  The last value of one option among name-value pairs, and the other pairs.
if mod(numel(options), 2) == 1, error('ibstab:invalid', 'options come in pairs, of a name and a value'); end
found = 2 * find(cellfun(@(given) strcmp(given, name), options(1:2:end)));
value = fallback;
if ~isempty(found), value = options{found(end)}; end
rest = options;
rest([found - 1, found]) = [];
end
