function list = words(options)
%WORDS  Name-value pairs, as the words of a command line.
SPELT = struct('cells', '-N', 'points_per_cell', '-P', 'K', '-K', 'length', '-L', 'density', '--rho', ...
               'viscosity', '--mu');
FLAGS = {'run_code', 'check', 'strict', 'verbose', 'band_limited'};
PATHS = {'positions', 'parts', 'mode', 'history', 'interpreter'};
if mod(numel(options), 2) == 1, error('ibstab:invalid', 'options come in pairs, of a name and a value'); end
list = {};
for i = 1:2:numel(options)
    name = as_text(options{i});
    value = options{i + 1};
    option = ['--', strrep(name, '_', '-')];
    if isfield(SPELT, name), option = SPELT.(name); end
    if any(strcmp(name, FLAGS))
        if ~isscalar(value) || ischar(value), error('ibstab:invalid', '''%s'' must be true or false', name); end
        if value, list{end + 1} = option; end  %#ok<*AGROW>
    elseif any(strcmp(name, PATHS))
        list{end + 1} = [option, '=', ibstab.internal.unix_path(value)];
    elseif strncmp(name, 'scale_', 6)
        list{end + 1} = ['--scale=', name(7:end), '=', as_text(value)];
    elseif strcmp(name, 'scale') && isstruct(value)
        pairs = [strcat('scale_', fieldnames(value)), struct2cell(value)].';
        list = [list, ibstab.internal.words(pairs(:).')];
    else
        list{end + 1} = [option, '=', as_text(value)];
    end
end
end

function text = as_text(value)
if isnumeric(value) && isreal(value)
    text = regexprep(sprintf('%.17g,', value), ',$', '');
elseif ischar(value) || isa(value, 'string')
    text = char(value);
else
    error('ibstab:invalid', 'an option must be text or real numbers, not %s', class(value));
end
end
