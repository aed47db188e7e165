function [output, messages] = run(program, words)
%RUN  What one of the programs writes to its standard output and its standard error.
%   The words go into a script for sh, so that neither the user's own shell nor that of Windows sees
%   them. If the program fails, its message becomes an error.
[folder, cleanup] = ibstab.internal.scratch();  %#ok<ASGLU> it removes the folder when we return
there = @(name) quote(ibstab.internal.unix_path(fullfile(folder, name)));
command = strjoin(cellfun(@quote, [{locate(program)}, words], 'UniformOutput', false), ' ');
command = [command, ' </dev/null >', there('output'), ' 2>', there('messages')];
% MATLAB's own libraries would take the place of the system's. Status 127 means that the program
% needs a library from the rest of that path, as it may where modules provide them.
file = fopen(fullfile(folder, 'script'), 'w', 'native', 'UTF-8');
fprintf(file, '%s\n', 'unset LD_LIBRARY_PATH LD_PRELOAD DYLD_LIBRARY_PATH DYLD_FRAMEWORK_PATH', command, ...
        'status=$?', 'test $status = 127 || exit $status', ['LD_LIBRARY_PATH=', quote(other_libraries()), ' ', command]);
fclose(file);
if ispc()
    [status, complaint] = system(['wsl -e sh "', ibstab.internal.unix_path(fullfile(folder, 'script')), '"']);
else
    [status, complaint] = system(['/bin/sh ', there('script')]);
end
if ~exist(fullfile(folder, 'output'), 'file'), error('ibstab:failed', 'cannot start %s: %s', program, complaint); end
output = fileread(fullfile(folder, 'output'));
messages = fileread(fullfile(folder, 'messages'));
is_verdict = status == 1 && ~isempty(output);  % from 'check' or 'strict'
if status == 2, error('ibstab:invalid', '%s', strtrim(messages)); end
if status ~= 0 && ~is_verdict, error('ibstab:failed', '%s (exit status %d)', strtrim(messages), status); end
end

function word = quote(text)
if any(text == 0), error('ibstab:invalid', 'a name cannot hold a NUL'); end
word = ['''', strrep(text, '''', '''\'''''), ''''];
end

% The package is in PREFIX/share/ibstab/matlab, or else in the source's matlab, beside build.
function path = locate(program)
matlab = fileparts(fileparts(fileparts(mfilename('fullpath'))));
for place = {fullfile(fileparts(matlab), 'build'), fullfile(fileparts(fileparts(fileparts(matlab))), 'bin')}
    path = fullfile(place{1}, program);
    if exist(path, 'file')
        path = ibstab.internal.unix_path(path);
        return
    end
end
path = program;
end

function list = other_libraries()
folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
list = strjoin(folders(~strncmp(folders, matlabroot(), numel(matlabroot()))), ':');
end
