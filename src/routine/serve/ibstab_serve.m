function ibstab_serve()
% Calls a deck's routines for ibstab, as IB2d's MATLAB version would.
% It runs in a copy of the deck. src/routine/interpreter.h describes the exchange.
home = pwd;
replies = fullfile(fileparts(home), 'replies');
add_folders(fileparts(home));
if exist('OCTAVE_VERSION', 'builtin')
    addpath(fullfile(fileparts(home), 'serve', 'octave'));
    crash_dumps_octave_core(false);
end
try
    serve(fullfile(fileparts(home), 'requests'), replies);
catch failure
    text = [describe(failure, home), ' ', failure.message];
    fwrite(fopen(replies, 'w'), [-1, numel(text), double(text)], 'double');
    fclose('all');
end
end

% The main script's folders go before the built-in functions, and our stand-ins before them all.
function add_folders(scratch)
if exist(fullfile(scratch, 'driver'), 'dir'), addpath(fullfile(scratch, 'driver'), '-end'); end
for i = 99:-1:0
    folder = fullfile(scratch, sprintf('path-%02d', i));
    if exist(folder, 'dir'), addpath(folder); end
    if exist([folder, '-tree'], 'dir'), addpath(genpath([folder, '-tree', filesep])); end
end
addpath(fullfile(scratch, 'serve', 'unattended'));
end

function serve(requests_name, replies)
names = {'update_Springs', 'update_Target_Point_Positions', 'update_Beams', 'update_nonInv_Beams', ...
         'update_Damped_Springs', 'give_Muscle_Activation', ...
         'give_Me_General_User_Defined_Force_Densities', 'please_Compute_External_Forcing'};
tables = cell(1, 7);
first = 1;
indices = 0;
requests = fopen(requests_name, 'r');
send(replies, []);
while true
    if ~strcmp(fopen(requests), requests_name), requests = fopen(requests_name, 'r'); end
    header = fread(requests, 2, 'double');
    if isempty(header), return; end
    given = fread(requests, header(2), 'double');
    switch header(1)
    case 3
        for kind = updated
            if kind == 1
                tables{1} = update_Springs(given(1), given(2), given(3:n + 2), given(n + 3:end), tables{1});
            else
                tables{kind} = feval(names{kind}, given(1), given(2), tables{kind});
            end
            send(replies, tables{kind});
        end
    case 4
        send(replies, tensions(tables{6}, given));
    case 5
        points = num2cell(reshape(given(3:end), n, 4), 1);
        [fx, fy] = feval(names{7}, grid(9), n, points{:}, given(1), given(2), tables{7});
        send(replies, fx);
        send(replies, fy);
    case 6
        u = reshape(given(3:end), grid(1), grid(2), 2);
        [fx, fy, first, indices] = feval(names{8}, given(1), given(2), x, y, grid, u(:, :, 1).', u(:, :, 2).', first, indices);
        send(replies, fx);
        send(replies, fy);
    case 1
        tables{given(1) + 1} = reshape(given(4:end), given(3), given(2)).';
    case 2
        grid = given(1:9).';
        n = grid(8);
        x = 0:grid(5):grid(3) - grid(5);
        y = (0:grid(6):grid(4) - grid(6)).';
        updated = find(given(10:14)).';
        send(replies, []);
    case 7 % MATLAB cannot fork, so there the routines see the probes
        if exist('fork', 'builtin'), copy = fork(); else, copy = 0; end
        if copy > 0
            [~, status] = waitpid(copy);
            if ~WIFSIGNALED(status) || WTERMSIG(status) ~= 9, error('Octave ended while the routine was probed'); end
        end
        send(replies, []);
    case 8
        if exist('fork', 'builtin'), kill(getpid(), 9); else, send(replies, []); end
    end
end
end

function tension = tensions(table, given)
count = size(table, 1);
x = given(2 * count + 3:end);
tension = zeros(count, 1);
for i = 1:count
    tension(i) = give_Muscle_Activation(given(2 + i), given(2 + count + i), table(i, 3), table(i, 4), ...
                                        table(i, 5), table(i, 6), table(i, 7), given(2), x(table(i, 1)), x);
end
end

% The solver waits for this at every step, so it makes few calls. The pipe is opened again if a
% routine has closed all files.
function send(replies, value)
persistent pipe needs_flush
if ~isreal(value) || ischar(value), error('what it returned is not a matrix of real numbers'); end
by_rows = full(value.');
if isempty(pipe) || ~strcmp(fopen(pipe), replies)
    pipe = fopen(replies, 'w');
    needs_flush = exist('OCTAVE_VERSION', 'builtin');
end
fwrite(pipe, size(value), 'double');
fwrite(pipe, by_rows, 'double');
if needs_flush, fflush(pipe); end
end

% The innermost place in the deck's files, or else nothing.
function place = describe(failure, home)
place = '';
for frame = flipud(failure.stack(:)).'
    if strncmp(frame.file, [home, '/'], numel(home) + 1)
        place = sprintf('%s:%d:', frame.file(numel(home) + 2:end), frame.line);
    end
end
unparsed = regexp(failure.message, 'near line (\d+)[^\n]* file [^\n]*/deck/([^\n]*)', 'tokens', 'once');
if ~isempty(unparsed), place = [unparsed{2}, ':', unparsed{1}, ':']; end
end
